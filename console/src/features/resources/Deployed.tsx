import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { closeDialog, openDialog } from "../../design/Dialog";
import { enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";
import { Clearing } from "./Clearing";
import { fill, isToFill, Particulars } from "./Wanted";
import { type Deployment, STEPS, supplies, type View } from "./words";

interface Props {
  view: View;
  row: Deployment;
}

type Step = Deployment["step"];

const isOffered = (row: Deployment, verb: string) => row.offers.includes(`${verb}-${row.family}`);

function advance({ view, row }: Props, step: Step) {
  const [about, summary] = [{ incident: view.incident, step }, `${row.name}: ${STEPS[step][0].toLowerCase()}`];
  if (step === "assembled")
    return openDialog(summary, <Details view={view} row={row} step={step} />, { incident: view.incident });
  return row.family === "trailer"
    ? enter("advance-trailer", { ...about, trailer: row.id }, summary)
    : enter("advance-task-force", { ...about, task_force: row.id }, summary);
}

function release({ view: { incident }, row }: Props) {
  closeDialog();
  return row.family === "trailer"
    ? enter("release-trailer", { incident, trailer: row.id }, `${row.name} released`)
    : enter("release-task-force", { incident, task_force: row.id }, `${row.name} released`);
}

/** One trailer or task force, with its next step as one tap. */
export function Deployed(props: Props) {
  const { view, row } = props;
  const { name, step, phone, expected_at, period_ends_at } = row;
  const [words, tone] = row.stand_down ? (["To be stood down", "danger"] as const) : STEPS[step];
  const [next] = isOffered(row, "advance") ? row.next_steps : [];
  const since = row.steps[step];
  const matter = view.attention.find(({ id }) => id === `${row.family}:${row.id}`);
  const crews = [row.leader && `Led by ${row.leader}`, row.units.join(", ")].filter(Boolean).join(": ");
  const used = supplies(row.supplies_used);
  const unmet = view.requests.find((request) => request.what === "trailer" && isToFill(view, request));
  // A request that is still wanted shows these itself.
  const toPassOn =
    step === "dispatched" && view.open && view.requests.find(({ id, unfilled }) => id === row.request && !unfilled);
  const action = (text: string, onClick: () => unknown, primary = false) => (
    <Button kind={primary ? "primary" : undefined} label={`${text}: ${name}`} onClick={onClick}>
      {text}
    </Button>
  );
  return (
    <li class="row deployed">
      <span class="grow">
        <span class="row">
          <b>{name}</b>
          <Badge tone={tone}>{words}</Badge>
          {row.overdue && (
            <Badge tone="actual" icon="alert">
              Overdue
            </Badge>
          )}
        </span>
        <small>
          {since && <Moment words="Since" at={since} />}
          {expected_at && view.open && <Moment words=" · due" at={expected_at} />}
          {period_ends_at && step === "on-scene" && <Moment words=" · period ends" at={period_ends_at} />}
          {phone && !matter && <span class="ticking"> · {phone}</span>}
        </small>
        {crews && <small>{crews}</small>}
        {used && <small>Used: {used}</small>}
        {matter && <span class="to-do">{matter.text}</span>}
        {row.also_tell.length > 0 && view.offers.includes("stand-by-trailer") && (
          <small>Also tell: {row.also_tell.join("; ")}</small>
        )}
      </span>
      <span class="row">
        {next && action(STEPS[next][0], () => advance(props, next), Boolean(matter))}
        {next && step === "dispatched" && action("Declined", () => advance(props, "declined"))}
        {!next && isOffered(row, "release") && action("Release", () => release(props))}
        {step === "silent" && row.family === "trailer" && unmet && action("Try again", () => fill(view, unmet, row))}
        {isOffered(row, "stand-down") &&
          action(
            "Stood down",
            () => enter("stand-down-task-force", { incident: view.incident, task_force: row.id }, `${name} stood down`),
            true,
          )}
        {isOffered(row, "clear") &&
          action(
            row.stand_down ? "Stood down" : "Clear",
            () => openDialog(`${name} has cleared`, <Clearing {...props} />, { incident: view.incident }),
            row.stand_down,
          )}
        {isOffered(row, "service") &&
          action("Restocked", () =>
            enter("service-trailer", { incident: view.incident, trailer: row.id }, `${name} is back in service`),
          )}
        {isOffered(row, "advance") && (next || row.family !== "trailer") && (
          <Button
            kind="plain"
            icon="next"
            label={`Other steps: ${name}`}
            onClick={() => openDialog(name, <OtherSteps {...props} />, { incident: view.incident })}
          />
        )}
      </span>
      {toPassOn && <Particulars request={toPassOn} />}
    </li>
  );
}

const Moment = ({ words, at }: { words: string; at: string }) => (
  <>
    {words} <Time at={at} />
  </>
);

function OtherSteps(props: Props) {
  return (
    <>
      <Details {...props} />
      {isOffered(props.row, "release") && <Button onClick={() => release(props)}>Release it now</Button>}
    </>
  );
}

function Details({ view: { incident }, row, step }: Props & { step?: Step }) {
  const trailer = row.family === "trailer";
  const steps: Step[] = [
    "acknowledged",
    ...(trailer ? [] : ["assembled" as const]),
    "en-route",
    "on-scene",
    "declined",
  ];
  return (
    <Generated
      command={trailer ? "advance-trailer" : "advance-task-force"}
      given={{ incident, [trailer ? "trailer" : "task_force"]: row.id, step }}
      options={{ step: steps.map((each) => [each, STEPS[each][0]]) }}
      labels={{ units: "Its vehicles", hours: "Operational period, in hours" }}
      first={{ step: row.next_steps[0] ?? row.step, leader: row.leader, units: row.units.join(", ") }}
      action="Record it"
    />
  );
}
