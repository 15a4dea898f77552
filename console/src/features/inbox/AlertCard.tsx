import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Problem, problemOf } from "../../api/problem";
import { go } from "../../api/route";
import { Button } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { ProblemNotice } from "../../design/Form";
import { More } from "../../design/Panel";
import { toast } from "../../design/Toast";
import { type Alert, AlertWords } from "./AlertWords";
import { Declaration } from "./Declaration";

export function AlertCard({ alert, onHandled }: { alert: Alert; onHandled: () => void }) {
  const [problem, setProblem] = useState<Problem>();
  const { incident, kind, mode, headline } = alert;
  const declare = () =>
    openDialog("Declare from an alert", <Declaration alert={alert} onHandled={onHandled} />, {
      wide: true,
      unmarked: true,
    });
  const clear = async () => {
    try {
      await ask("dismiss-alert", { alert: alert.id });
      toast(`Cleared: ${headline}`);
      onHandled();
    } catch (error) {
      setProblem(problemOf(error));
    }
  };
  return (
    <li class="stack">
      <div class="row">
        <AlertWords alert={alert} />
        {incident && <Button onClick={() => go("incidents", incident)}>Open its incident</Button>}
        {!incident && kind !== "cancel" && (
          <Button
            kind={mode && !alert.expired ? "primary" : undefined}
            label={`Declare from ${headline}`}
            onClick={declare}
          >
            Declare…
          </Button>
        )}
        <Button kind="plain" label={`Clear ${headline}`} onClick={clear}>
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
