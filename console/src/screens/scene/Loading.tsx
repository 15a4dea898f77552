import { useState } from "preact/hooks";
import { now } from "../../api/clock";
import { newKey } from "../../api/outbox";
import type { Category } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { More } from "../../design/Panel";
import { toast } from "../../design/Toast";
import { inWords, tallyOf } from "../../design/Triage";
import { local } from "../../design/time";
import { CommandForm, When } from "../../entries/CommandForm";
import { Destinations } from "../../entries/Destinations";
import { Colours, type Drafted, drafted, Load, undrafted } from "../../entries/Load";
import { useOrigin } from "../../entries/Origin";
import { useReady } from "../../entries/Ready";
import { namesFrom } from "../../incident/hospitals";
import { Camera } from "./Camera";
import { useKeyboardScanner } from "./keyboardScanner";

/** One vehicle after another: each starts from an empty form. */
export function Loading({ incident }: { incident: string }) {
  const [trip, setTrip] = useState(newKey);
  const next = () => {
    setTrip(newKey());
    scrollTo(0, 0);
  };
  return <Vehicle key={trip} incident={incident} trip={trip} onDone={next} />;
}

function Vehicle({ incident, trip, onDone }: { incident: string; trip: string; onDone: () => void }) {
  const [load, setLoad] = useState<Drafted[]>([]);
  const [hospital, setHospital] = useState("");
  /** A tag that is waiting for its patient's colour. */
  const [tag, setTag] = useState("");
  const name = namesFrom(useView("capacity", { incident })?.items);

  const origin = useOrigin(incident);
  const ready = useReady(incident, load, setLoad);

  const add = (category: Category) => {
    setLoad([...load, drafted(category, { tag: tag.trim() || undefined })]);
    setTag("");
  };
  const read = (scanned: string) => {
    const text = scanned.trim().slice(0, 200);
    if (!text) return;
    const last = load.at(-1);
    setTag("");
    if (load.some((patient) => patient.tag === text)) toast(`Tag ${text} is already in this load`, "info");
    else if (last && !last.tag) setLoad([...load.slice(0, -1), { ...last, tag: text }]);
    else if (!ready.scanned(text)) setTag(text);
  };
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
      action={!load.length ? "Tap a colour to begin" : hospital ? `Send to ${name(hospital)}` : "Choose a hospital"}
      disabled={!load.length || !hospital}
      pinned
      onDone={onDone}
      entry={(filled) => {
        // A departure with no call sign is better than none. It can be corrected from the list.
        const unit = filled.text("unit") ?? `Unnamed unit ${local(now()).slice(11)}`;
        const patients = undrafted(origin.bedded(load)).map((patient, index) =>
          index === load.length - 1 ? { ...patient, tag: patient.tag ?? (tag.trim() || undefined) } : patient,
        );
        return [
          { incident, trip, unit, hospital, patients, by_air: ready.byAir, ...origin.read(filled) },
          `${unit} left for ${name(hospital)} with ${inWords(tallyOf(load))}`,
        ];
      }}
    >
      <fieldset>
        <legend>{tag ? `Which colour is tag ${tag}?` : "Tap a colour for each patient"}</legend>
        <Colours verb="Add" load={load} onTap={add} />
      </fieldset>
      <div class="with-button identifiers">
        <Field label="Unit" name="unit" list="called-up" maxLength={200} placeholder="Optional" onKeyDown={keepOpen} />
        <Field
          label="Triage tag"
          value={tag}
          maxLength={200}
          placeholder="Optional"
          onInput={(event) => setTag(event.currentTarget.value)}
          onKeyDown={(event) => keepOpen(event) && read(event.currentTarget.value)}
        />
        <Button icon="scan" label="Scan a tag with the camera" onClick={scan} />
      </div>
      {ready.units}
      {ready.tagged}
      <Load load={load} beds={origin.beds} onChange={setLoad} />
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
            onChoose={setHospital}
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
