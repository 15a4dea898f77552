import { waiting } from "../../api/outbox";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { Done } from "../../design/Grid";
import { Empty, Panel } from "../../design/Panel";
import { enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";

export function Accountability({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("accountability", { incident });
  const [check] = view?.items ?? [];
  const missing = check?.units.filter((row) => !row.accounted_for) ?? [];
  const unsent = waiting("answer-accountability").filter((fields) => fields.incident === incident);
  const note = check && (
    <>
      Check {check.check}, <Age of={check.at} />: {missing.length ? `${missing.length} to hear from` : "all are here"}
    </>
  );
  const short = (unit: string) =>
    openDialog(
      `${unit} is short or silent`,
      <Generated
        command="answer-accountability"
        given={{ incident, unit }}
        labels={{ crew: "How many were counted", action: "What is being done" }}
        action="Record it"
      />,
    );
  return (
    <Panel title="Accountability" note={note} flush class={working ? "gloved" : ""}>
      {!check && <Empty>No check has been called.</Empty>}
      <ul class="list">
        {check?.units.map(({ unit, expected, counted, at, action, accounted_for }) => (
          <li key={unit} class="row crew">
            <span class="grow">
              <b>{unit}</b>{" "}
              {!accounted_for && (
                <Badge tone={counted === null ? "warning" : "danger"}>
                  {counted === null ? "No answer" : `${counted} of ${expected}`}
                </Badge>
              )}
              <small>{[expected !== null && `Crew of ${expected}`, action].filter(Boolean).join(" · ")}</small>
            </span>
            {accounted_for && at && <Done at={at} />}
            {unsent.some((fields) => fields.unit === unit) ? (
              <Badge icon="clock">In the outbox</Badge>
            ) : (
              !accounted_for &&
              view?.offers.includes("answer-accountability") && (
                <span class="row">
                  <Button kind="plain" label={`Short: ${unit}`} onClick={() => short(unit)}>
                    Short
                  </Button>
                  <Button
                    label={`All here: ${unit}`}
                    onClick={() => enter("answer-accountability", { incident, unit }, `${unit} is accounted for`)}
                  >
                    All here
                  </Button>
                </span>
              )
            )}
          </li>
        ))}
      </ul>
      {view?.offers.includes("call-accountability") && (
        <div class="actions">
          <Button
            kind={working && !missing.length ? "primary" : undefined}
            large={working}
            onClick={() => enter("call-accountability", { incident }, "Accountability check called")}
          >
            Call a new check
          </Button>
        </div>
      )}
    </Panel>
  );
}
