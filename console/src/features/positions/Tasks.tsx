import { waiting } from "../../api/outbox";
import type { Answer } from "../../api/types";
import { Time } from "../../design/Clock";
import { Icon } from "../../design/Icon";
import { enter } from "../../forms/CommandForm";

interface Props {
  incident: string;
  sheet: string;
  hospital?: string;
  tasks: Answer<"positions">["items"][number]["tasks"];
}

/** A checklist. A tap notes the time, and another takes it back. */
export function Tasks({ tasks, ...about }: Props) {
  const unsent = waiting("tick-task").filter(
    ({ incident, sheet }) => incident === about.incident && sheet === about.sheet,
  );
  return (
    <ul class="list tasks">
      {tasks.map(({ id, text, at }) => {
        const done = unsent.filter(({ task }) => task === id).at(-1)?.done ?? Boolean(at);
        const tick = () =>
          enter("tick-task", { ...about, task: id, done: !done }, `${done ? "Not done" : "Done"}: ${text}`);
        return (
          <li key={id} class="bare">
            <button type="button" class="row-button" aria-pressed={done} onClick={tick}>
              <Icon name="check" />
              <span class="grow">{text}</span>
              {done && at && <Time at={at} />}
            </button>
          </li>
        );
      })}
    </ul>
  );
}
