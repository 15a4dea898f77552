import type { Answer } from "../../api/types";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { enter } from "../../forms/CommandForm";

const STATES = {
  waiting: { tone: "warning", words: "Waiting" },
  sent: { tone: "good", words: "Sent" },
  read: { tone: "good", words: "Read aloud" },
  skipped: { tone: "neutral", words: "Skipped" },
  dropped: { tone: "neutral", words: "Dropped as stale" },
} as const;
const STEPS = {
  "mark-line-read": ["Mark read", "Marked as read aloud"],
  "skip-line": ["Skip", "Line skipped"],
  "repeat-line": ["Repeat", "Line to be repeated"],
} as const;

interface Props {
  incident: string;
  line: Answer<"radio">["items"][number];
  /** Whether the bridge would say it. If not, a person can only read it. */
  onAir: boolean;
}

export function Line({ incident, line: { id, time, text, state }, onAir }: Props) {
  const step = (command: keyof typeof STEPS) => (
    <Button
      kind="plain"
      label={`${STEPS[command][0]}: ${text}`}
      onClick={() => enter(command, { incident, line: id }, STEPS[command][1])}
    >
      {STEPS[command][0]}
    </Button>
  );
  return (
    <li class="radio-line">
      <p>
        <small>
          <Time at={time} />
        </small>{" "}
        {text}
      </p>
      <div class="row">
        <Badge tone={STATES[state].tone}>{STATES[state].words}</Badge>
        {(state === "waiting" || state === "dropped") && step("mark-line-read")}
        {onAir && step(state === "waiting" ? "skip-line" : "repeat-line")}
      </div>
    </li>
  );
}
