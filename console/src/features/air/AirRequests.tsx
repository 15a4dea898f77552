import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge, type Tone } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age, Time } from "../../design/Clock";
import { Empty } from "../../design/Panel";
import { counted } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Given } from "../../slots/feature";

type Request = Answer<"air">["requests"][number];

const STEPS: Record<Request["step"], { badge: string; tone: Tone; action: string }> = {
  asked: { badge: "No answer yet", tone: "warning", action: "Asked" },
  coming: { badge: "Coming", tone: "info", action: "It is coming" },
  declined: { badge: "Cannot fly", tone: "danger", action: "It cannot fly" },
  landed: { badge: "Landed", tone: "good", action: "It has landed" },
  canceled: { badge: "Canceled", tone: "neutral", action: "No longer needed" },
};

export function AirRequests({ incident, requests }: { incident: string; requests: Request[] }) {
  if (!requests.length) return null;
  const record = ({ id: request, name }: Request, step: Request["step"]) =>
    step === "landed"
      ? enter("advance-air-ambulance", { incident, request, step }, `${name} has landed`)
      : openCommand("advance-air-ambulance", { incident, request, step }, name);
  return (
    <ul class="list">
      {requests.map((each) => (
        <li key={each.id} class="row">
          <span class="grow">
            <b>{each.name}</b>
            <small>
              {counted(each.aircraft, "helicopter")} · asked <Age of={each.asked_at} />
              {each.expected_at && (
                <>
                  {" "}
                  · due at <Time at={each.expected_at} />
                </>
              )}
              {[each.phone, each.reason].map((text) => text && ` · ${text}`)}
            </small>
          </span>
          <Badge tone={STEPS[each.step].tone}>{STEPS[each.step].badge}</Badge>
          {each.next_steps.map((step, index) => (
            <Button key={step} kind={index ? undefined : "primary"} onClick={() => record(each, step)}>
              {STEPS[step].action}
            </Button>
          ))}
        </li>
      ))}
    </ul>
  );
}

export function AirRequestForm({ given }: { given: Given }) {
  const services = useView("air", { incident: given.incident })?.services;
  if (!services) return <Empty>Waiting for the center…</Empty>;
  const listed = services.map(({ id, name, phone }) => [id, [name, phone].filter(Boolean).join(" · ")] as const);
  return (
    <Generated
      command="request-air-ambulance"
      given={given}
      labels={{ service: "Air ambulance service", aircraft: "Helicopters" }}
      options={listed.length ? { service: listed } : {}}
      first={{ service: services[0]?.id }}
    />
  );
}

export function AirAnswerForm({ given }: { given: Given }) {
  const requests = useView("air", { incident: given.incident })?.requests;
  if (!requests) return <Empty>Waiting for the center…</Empty>;
  const steps = requests.find(({ id }) => id === given.request)?.next_steps ?? [];
  const step = given.step as Request["step"] | undefined;
  const fields = step === "coming" ? ["eta_minutes", "aircraft"] : ["reason"];
  return (
    <Generated
      command="advance-air-ambulance"
      given={given}
      only={step ? fields : ["step", "eta_minutes", "aircraft", "reason"]}
      action={step && STEPS[step].action}
      labels={{ step: "Answer", eta_minutes: "Minutes until it lands", aircraft: "Helicopters, if not as asked" }}
      options={{ step: steps.map((each) => [each, STEPS[each].action]) }}
    />
  );
}
