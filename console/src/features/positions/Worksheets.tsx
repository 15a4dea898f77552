import { useView } from "../../api/views";
import { RowButton } from "../../design/Button";
import { Time } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { Empty } from "../../design/Panel";
import type { Given } from "../../slots/feature";
import { TOOLS } from "./tools";
import { Worksheet } from "./Worksheet";

export function Worksheets({ given: { incident } }: { given: Given }) {
  const rows = useView("worksheets", { incident })?.items;
  if (!rows) return <Empty>Waiting for the center…</Empty>;
  const whole = (sheet: string, views: string[] = []) => (
    <>
      <Worksheet incident={incident} sheet={sheet} />
      {views.map((view) => TOOLS[view]).map((tool) => tool && <tool.Shown key={tool.title} incident={incident} />)}
    </>
  );
  return (
    <ul class="list boxed">
      {rows.map(({ worksheet: { id, name, views }, started_at }) => (
        <RowButton key={id} onClick={() => openDialog(name, whole(id, views), { wide: true })}>
          <span class="grow">
            <b>{name}</b>
            <small>
              {id.toUpperCase()}
              {started_at && " · begun "}
              {started_at && <Time at={started_at} />}
            </small>
          </span>
        </RowButton>
      ))}
    </ul>
  );
}
