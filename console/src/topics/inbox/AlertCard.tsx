import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Problem, problemOf } from "../../api/problem";
import type { Answer, Mode } from "../../api/types";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { ProblemNotice } from "../../design/Form";
import { More } from "../../design/Panel";
import { ModeBadge } from "../../incident/Mode";
import { TYPES } from "../../incident/words";
import { go } from "../../shell/route";

export type Alert = Answer<"inbox">["items"][number];

const DECLARE: Record<Mode, string> = {
  actual: "Declare an actual incident",
  drill: "Declare a drill",
  test: "Declare a test",
};

export function AlertCard({ alert, onHandled }: { alert: Alert; onHandled: () => void }) {
  const [problem, setProblem] = useState<Problem>();
  // Not through the outbox: hospitals must not be alerted later, for an alert that may since have been cancelled.
  const handle = (work: () => Promise<unknown>) => work().then(onHandled, (error) => setProblem(problemOf(error)));
  const declare = (mode: Mode) =>
    handle(async () => go("incidents", (await ask("declare-alert", { alert: alert.id, mode })).incident));
  const { incident, kind, mode } = alert;
  const modes = incident || kind === "cancel" ? [] : mode ? [mode] : (Object.keys(DECLARE) as Mode[]);
  return (
    <li class="stack">
      <div class="row">
        <div class="alert-words">
          <h3 class="row">
            {mode ? <ModeBadge mode={mode} /> : <Badge>{alert.status.toUpperCase()}</Badge>}
            {kind === "cancel" && <Badge tone="warning">Cancelled</Badge>}
            {kind === "update" && <Badge tone="info">Updated</Badge>}
            {alert.expired && <Badge>Expired</Badge>}
            <bdi>{alert.headline}</bdi>
          </h3>
          <small>
            {TYPES[alert.type]} · <bdi>{alert.location.text}</bdi> · from <bdi>{alert.sender_name}</bdi> · sent{" "}
            <Time at={alert.sent} />
          </small>
        </div>
        {incident && <Button onClick={() => go("incidents", incident)}>Open its incident</Button>}
        {modes.map((each) => (
          <Button key={each} kind={mode && !alert.expired ? "primary" : undefined} onClick={() => declare(each)}>
            {DECLARE[each]}
          </Button>
        ))}
        <Button kind="plain" onClick={() => handle(() => ask("dismiss-alert", { alert: alert.id }))}>
          Clear
        </Button>
      </div>
      {problem && <ProblemNotice problem={problem} />}
      {alert.texts.length > 0 && (
        <More title="Read it">
          {alert.texts.map((text, index) => (
            <div key={index} lang={text.language} dir="auto">
              <small>{[text.language, text.severity, text.area].filter(Boolean).join(" · ")}</small>
              <p>
                <b>{text.headline}</b>
              </p>
              <p>{text.description}</p>
              <p>{text.instruction}</p>
            </div>
          ))}
          {alert.signed && <small>It is signed, and the signature has not been checked.</small>}
        </More>
      )}
    </li>
  );
}
