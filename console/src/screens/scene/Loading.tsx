import { useState } from "preact/hooks";
import { now } from "../../api/clock";
import { newKey } from "../../api/intention";
import type { Category } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { More } from "../../design/Panel";
import { inWords, tallyOf } from "../../design/Triage";
import { local } from "../../design/time";
import { Destinations } from "../../features/advice/Destinations";
import { useOrigin } from "../../features/trips/Origin";
import { fromTriage, useReady } from "../../features/trips/Ready";
import { Camera } from "../../forms/Camera";
import { CommandForm, When } from "../../forms/CommandForm";
import { useKeyboardScanner } from "../../forms/keyboardScanner";
import { Colors, type Drafted, Load, undrafted } from "../../forms/Load";
import { readTag, sameTag } from "../../forms/tags";
import { namesFrom } from "../../incident/hospitals";
import { Unplaced } from "./Unplaced";
import { useVehicle } from "./vehicle";

const LONGEST_TAG = 200;

/** One vehicle after another: each starts from an empty form. */
export function Loading({ incident }: { incident: string }) {
  const [trip, setTrip] = useState(newKey);
  const loading = useVehicle(incident);
  const next = () => {
    loading.next();
    setTrip(newKey());
    scrollTo(0, 0);
  };
  return <Vehicle key={trip} incident={incident} trip={trip} loading={loading} onDone={next} />;
}

interface Props {
  incident: string;
  trip: string;
  loading: ReturnType<typeof useVehicle>;
  onDone: () => void;
}

function Vehicle({ incident, trip, loading, onDone }: Props) {
  const { vehicle, latest, change, sending } = loading;
  const { unit, hospital, load, typed, unplaced, remarks } = vehicle;
  const setLoad = (to: Drafted[]) => change({ load: to });
  const name = namesFrom(useView("capacity", { incident })?.items);

  const origin = useOrigin(incident);
  const ready = useReady(incident, load, setLoad);
  const asked = unplaced[0] ?? typed.trim();

  const add = (category: Category) => {
    const { load, typed, unplaced } = latest();
    const tag = unplaced[0] ?? (typed.trim() || undefined);
    if (load.some((patient) => sameTag(patient.tag, tag))) return read(tag ?? "", { typed: "" });
    change({
      load: [...load, fromTriage({ ...ready.triaged(tag), category, tag })],
      ...(unplaced.length ? { unplaced: unplaced.slice(1) } : { typed: "" }),
    });
  };
  const read = (scanned: string, more = {}) => {
    const tag = scanned.trim().slice(0, LONGEST_TAG);
    const now = latest();
    if (!tag || now.unplaced.some((other) => sameTag(other, tag))) return change(more);
    const reading = readTag(now.load, tag, ready.triaged(tag), fromTriage);
    change({
      ...more,
      load: reading.load,
      unplaced: reading.unplaced ? [...now.unplaced, tag] : now.unplaced,
      remarks: reading.remark ? [...new Set([...now.remarks, reading.remark])] : now.remarks,
    });
  };
  const retriaged = load.flatMap(({ tag, category }) => {
    const was = ready.triaged(tag)?.category;
    return was && was !== category ? [`Triage made tag ${tag} ${was}, and it is loaded as ${category}.`] : [];
  });
  useKeyboardScanner(read);
  const scan = () => {
    const done = (text: string) => {
      closeDialog();
      read(text);
    };
    openDialog("Scan a triage tag", <Camera onRead={done} />);
  };

  return (
    <CommandForm
      command="record-departure"
      action={!load.length ? "Tap a color to begin" : hospital ? `Send to ${name(hospital)}` : "Choose a hospital"}
      disabled={!load.length || !hospital}
      pinned
      onDone={onDone}
      onRefused={loading.keep}
      entry={(filled) => {
        const before = latest();
        read(before.typed, { typed: "" });
        const { load, unplaced } = latest();
        if (unplaced.length) throw new Error(`Say whose tag ${unplaced[0]} is, or leave it out. Then send again.`);
        if (inWords(tallyOf(load)) !== inWords(tallyOf(before.load))) {
          throw new Error(
            `With tag ${before.typed} the load is ${inWords(tallyOf(load))}. Check the hospital, then send again.`,
          );
        }
        sending();
        // A departure with no call sign is better than none. It can be corrected from the list.
        const unit = filled.text("unit") ?? `Unnamed unit ${local(now()).slice(11)}`;
        const patients = undrafted(origin.bedded(load));
        return [
          { incident, trip, unit, hospital, patients, by_air: ready.byAir, ...origin.read(filled) },
          `${unit} left for ${name(hospital)} with ${inWords(tallyOf(load))}`,
        ];
      }}
    >
      <fieldset>
        <legend>{asked ? `Which color is tag ${asked}?` : "Tap a color for each patient"}</legend>
        <Colors incident={incident} verb="Add" load={load} onTap={add} />
      </fieldset>
      <div class="with-button identifiers">
        <Field
          label="Unit"
          name="unit"
          value={unit}
          list="called-up"
          maxLength={200}
          placeholder="Optional"
          onInput={(event) => change({ unit: event.currentTarget.value })}
          onKeyDown={keepOpen}
        />
        <Field
          label="Triage tag"
          value={typed}
          maxLength={LONGEST_TAG}
          placeholder="Optional"
          onInput={(event) => change({ typed: event.currentTarget.value })}
          onKeyDown={(event) => keepOpen(event) && read(event.currentTarget.value, { typed: "" })}
        />
        <Button icon="scan" label="Scan a tag with the camera" onClick={scan} />
      </div>
      <Unplaced key={unplaced[0]} tags={unplaced} load={load} onChange={change} />
      {[...remarks, ...retriaged].map((remark) => (
        <Notice key={remark} tone="warning">
          {remark}
        </Notice>
      ))}
      {ready.units}
      {ready.tagged}
      <Load incident={incident} load={load} beds={origin.beds} onChange={setLoad} />
      {load.length > 0 && (
        <>
          {origin.fields}
          {ready.way}
          <Destinations
            incident={incident}
            patients={origin.bedded(load)}
            scene={origin.scene}
            byAir={ready.byAir}
            chosen={hospital}
            onChoose={(chosen) => change({ hospital: chosen })}
          />
          <More title="It left earlier">
            <When />
          </More>
        </>
      )}
    </CommandForm>
  );
}

/** A scanner ends its tag with Enter, which must not send the vehicle off. */
function keepOpen(event: KeyboardEvent): boolean {
  if (event.key === "Enter") event.preventDefault();
  return event.key === "Enter";
}
