import { useView } from "../../api/views";
import { Empty, Panel } from "../../design/Panel";
import { usePages } from "../../incident/pages";
import { useHasRadio } from "../../topics/radio/Channels";
import { Line } from "../../topics/radio/Line";

export function Radio({ incident }: { incident: string }) {
  const { items, order, turns } = usePages("radio", incident);
  const queue = useView("radio-queue", { incident });
  const onAir = useHasRadio(incident) && Boolean(queue?.on_air);
  return (
    <Panel title="Radio script" note={order} actions={turns} flush class="board-radio">
      {items?.length === 0 && <Empty>Nothing to say yet.</Empty>}
      <ol class="list">
        {items?.map((line) => (
          <Line key={line.id} incident={incident} line={line} onAir={onAir} />
        ))}
      </ol>
    </Panel>
  );
}
