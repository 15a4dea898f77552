import { useState } from "preact/hooks";
import { waiting } from "../../api/outbox";
import type { Tally } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { More } from "../../design/Panel";
import { Counts, inWords, sum, Triage, tallyBy, total } from "../../design/Triage";
import { capital } from "../../design/words";
import { CommandForm, enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";
import { useRoomCategories } from "../../incident/categories";
import { namesFrom } from "../../incident/hospitals";
import { describe } from "../../incident/words";
import { Ask } from "../../slots/Ask";
import type { AtHospital, Given } from "../../slots/feature";

export function PlanForm({ given: { incident } }: { given: Given }) {
  const rows = useView("base", { incident })?.items ?? [];
  const advice = useView("scene-plan", { incident })?.items ?? [];
  const categories = useRoomCategories(incident);
  const [advised, setAdvised] = useState<Record<string, Tally>>();
  const advise = () => {
    const toCome = (to: string) => advice.filter(({ hospital }) => hospital === to).map(({ counts }) => counts);
    setAdvised(Object.fromEntries(rows.map(({ hospital, sent }) => [hospital, sum([sent, ...toCome(hospital)])])));
  };
  const isAdvised = (hospital: string) => Boolean(advised?.[hospital] && total(advised[hospital]));
  const polled = rows.filter(({ hospital, reported, planned }) => reported || planned || isAdvised(hospital));
  const lines = (some: typeof rows) =>
    some.map(({ hospital, name, room, planned, note }) => (
      <div key={hospital} class="plan-line">
        <span>
          <b>{name}</b>
          <small>
            {room ? `Can take ${inWords(room)}` : "Not polled"}
            {note && ` · ${note}`}
          </small>
        </span>
        {categories.map((category) => (
          <input
            key={`${category} ${Boolean(advised)}`}
            name={`${hospital} ${category}`}
            aria-label={`${capital(category)} to ${name}`}
            defaultValue={`${(advised?.[hospital] ?? planned)?.[category] || ""}`}
            placeholder="0"
            inputMode="numeric"
            pattern="[0-9]*"
            autocomplete="off"
          />
        ))}
      </div>
    ));
  return (
    <CommandForm
      command="plan-transport"
      action="Record the plan"
      pinned
      entry={(filled) => {
        const shares = rows.map(
          ({ hospital }) => [hospital, tallyBy((of) => filled.number(`${hospital} ${of}`) ?? 0)] as const,
        );
        const counts = Object.fromEntries(shares.filter(([, share]) => total(share)));
        return [{ incident, counts, note: filled.text("note") }, "Transport plan recorded"];
      }}
    >
      {advice.length > 0 && !advised && <Button onClick={advise}>Fill in from the advice</Button>}
      <div class="stack tight">
        <div class="plan-line">
          <b>How many go to each?</b>
          {categories.map((category) => (
            <Triage key={category} category={category} />
          ))}
        </div>
        {lines(polled)}
      </div>
      {polled.length < rows.length && (
        <More title="Hospitals not polled">{lines(rows.filter((row) => !polled.includes(row)))}</More>
      )}
      <Field label="Concerns and priorities" name="note" maxLength={2000} />
    </CommandForm>
  );
}

export function ReviewForm({ given }: { given: Given }) {
  const trips = useView("trips", { incident: given.incident })?.items ?? [];
  const name = namesFrom(useView("capacity", { incident: given.incident })?.items);
  return (
    <>
      <ul class="list boxed" aria-label="Every patient transported">
        {!trips.length && <li class="empty">No departure has been recorded.</li>}
        {trips.flatMap(({ unit, hospital, patients }) =>
          patients.map((patient) => (
            <li key={patient.id} class="row">
              <Triage category={patient.category} />
              <span class="grow">
                {unit} to {name(hospital)}
                <small>{describe(patient)}</small>
              </span>
            </li>
          )),
        )}
      </ul>
      <Generated
        command="review-transports"
        given={given}
        labels={{ nurse: "Nurse's name", physician: "Physician's name" }}
        action="Record the review"
      />
    </>
  );
}

export function PlannedCount({ incident, hospital }: AtHospital) {
  const row = useView("base", { incident: incident.id })?.items.find((each) => each.hospital === hospital);
  const sent = waiting("confirm-count").some(
    (fields) => fields.incident === incident.id && fields.hospital === hospital,
  );
  if (!row?.planned || row.told_at || sent || incident.base === hospital) return null;
  return (
    <Ask incident={incident} title="Your count from the base hospital">
      <p class="said">{total(row.planned) ? `Expect ${inWords(row.planned)}.` : "No patients are coming to you."}</p>
      <Button
        kind="primary"
        large
        icon="check"
        onClick={() => enter("confirm-count", { incident: incident.id, hospital }, "Count acknowledged")}
      >
        Acknowledge
      </Button>
    </Ask>
  );
}

export function Expected({ incident, hospital }: AtHospital) {
  const planned = useView("base", { incident: incident.id })?.items.find((each) => each.hospital === hospital)?.planned;
  return planned ? (
    <Notice>
      The transport plan sends you <Counts of={planned} none="nobody." />
    </Notice>
  ) : null;
}
