import type { Call } from "../api/types";
import { Badge } from "../design/Badge";
import { Stopwatch, Time } from "../design/Clock";

const SILENCES = {
  called: { tone: "neutral", icon: "bell", words: "Called" },
  recalled: { tone: "warning", icon: "bell", words: "Second call" },
  phone: { tone: "danger", icon: "phone", words: "Telephone" },
} as const;

interface Props {
  call?: Call;
  /** The incident is open, so an answer may yet come. */
  open: boolean;
  /** It is a picture of the past, with no stopwatch. */
  still?: boolean;
}

/** Where a hospital stands in the roll. */
export function CallBadge({ call, open, still }: Props) {
  if (!call) return <Badge>Not alerted</Badge>;
  if (call.state === "acknowledged") {
    return (
      <Badge tone="good" icon="check">
        <span class="unseen">Answered</span>
        {call.acknowledged_at && <Time at={call.acknowledged_at} />}
      </Badge>
    );
  }
  if (!open) return <Badge>No answer</Badge>;
  const { tone, icon, words } = SILENCES[call.state];
  return (
    <Badge tone={tone} icon={icon}>
      {words} {!still && <Stopwatch from={call.alerted_at} />}
    </Badge>
  );
}
