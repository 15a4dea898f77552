import { Button } from "../../design/Button";

interface Props {
  /** The view's `next`, and the `before` that it was asked with. */
  next?: string | null;
  before?: number;
  onTurn: (before?: number) => void;
}

export function Paging({ next, before, onTurn }: Props) {
  const following = Number(new URLSearchParams(next?.split("?")[1]).get("before"));
  return (
    <div class="row">
      {before !== undefined && <Button onClick={() => onTurn()}>Newest</Button>}
      {next && <Button onClick={() => onTurn(following)}>Older</Button>}
    </div>
  );
}
