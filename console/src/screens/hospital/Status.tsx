import { Button } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Notice } from "../../design/Notice";
import { type AboutClosure, CloseForm, ClosureWords } from "../../features/capacity/forms";
import { enter } from "../../forms/CommandForm";

export function Closed({ incident, row: { hospital, name, closure } }: AboutClosure) {
  if (!closure) return null;
  const reopen = () => enter("reopen-hospital", { incident, hospital }, `${name} is open again`);
  return (
    <Notice tone="danger" action={<Button onClick={reopen}>Reopen</Button>}>
      <ClosureWords closure={closure} />
    </Notice>
  );
}

export function CloseButton(about: AboutClosure) {
  if (about.row.closure) return null;
  return (
    <Button onClick={() => openDialog(`Close ${about.row.name}`, <CloseForm {...about} />)}>Close the hospital</Button>
  );
}
