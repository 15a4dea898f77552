import { Time } from "../../design/Clock";
import { Empty, Panel } from "../../design/Panel";
import { usePages } from "../../incident/pages";

export function Radio({ incident }: { incident: string }) {
  const { items, order, turns } = usePages("radio", incident);
  return (
    <Panel title="Radio script" note={order} actions={turns} flush class="board-radio">
      {items?.length === 0 && <Empty>Nothing to say yet.</Empty>}
      <ol class="list">
        {items?.map(({ id, time, text }) => (
          <li key={id}>
            <small>
              <Time at={time} />
            </small>{" "}
            {text}
          </li>
        ))}
      </ol>
    </Panel>
  );
}
