import { useRef } from "preact/hooks";
import { Empty } from "../../design/Panel";
import { capital } from "../../design/words";
import { Generated } from "../../forms/Generated";
import type { Given } from "../../slots/feature";

interface Props {
  command: "forward-bed-totals" | "forward-federal-transport";
  given: Given;
  view?: { categories: { id: string; name: string }[]; totals: Record<string, number> };
}

/** The figures stay as they were when it opened, since somebody is reading them out. */
export function PassOn({ command, given, view }: Props) {
  const opened = useRef(view);
  opened.current ??= view;
  if (!opened.current) return <Empty>Waiting for the center…</Empty>;
  const { categories, totals } = opened.current;
  return (
    <Generated command={command} given={given} only={[]} more={() => ({ totals })}>
      <dl class="figures">
        {categories.map(({ id, name }) => (
          <div key={id}>
            <dt>{capital(name)}</dt>
            <dd>
              <strong>{totals[id] ?? 0}</strong>
            </dd>
          </div>
        ))}
      </dl>
    </Generated>
  );
}
