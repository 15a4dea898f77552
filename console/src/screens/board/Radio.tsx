import { useView } from "../../api/views";
import { Empty, Panel } from "../../design/Panel";
import { useHasRadio } from "../../features/radio/Channels";
import { Line } from "../../features/radio/Line";
import { usePages } from "../../incident/pages";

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
