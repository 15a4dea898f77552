import { useCallback, useState } from "preact/hooks";
import { recall, remember } from "../../api/remembered";
import type { Category } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Choices, Field } from "../../design/Field";
import { toast } from "../../design/Toast";
import { optionsOf } from "../../design/words";
import { Camera } from "../../forms/Camera";
import { enter } from "../../forms/CommandForm";
import { useKeyboardScanner } from "../../forms/keyboardScanner";
import { Colors } from "../../forms/Load";
import { sameTag } from "../../forms/tags";

export const STAGES = { triage: "Triage", treatment: "Treatment", loading: "Loading" };
type Stage = keyof typeof STAGES;

/** Scan, then tap a color. The same two moves re-triage a tag that is known. */
export function Tagging({ incident }: { incident: string }) {
  const [tag, setTag] = useState("");
  const [scanning, setScanning] = useState(false);
  const [stage, setStage] = useState<Stage>(recall<Stage>("stage", "sessionStorage") ?? "triage");
  const known = useView("tagged", { incident })?.items.find(({ patient }) => tag && sameTag(patient.tag, tag));
  const read = useCallback((text: string) => {
    setTag(text.trim().slice(0, 200));
    setScanning(false);
  }, []);
  useKeyboardScanner(read);
  const record = (category: Category) => {
    if (!tag.trim()) return toast("Scan or type the tag first", "info");
    enter("tag-patient", { incident, tag, category, stage }, `Tag ${tag} is ${category}`);
    setTag("");
  };
  const move = (to: Stage) => {
    setStage(to);
    remember("stage", to, "sessionStorage");
  };
  return (
    <div class="stack gloved">
      <div class="with-button">
        <Field label="Triage tag" value={tag} maxLength={200} onInput={(event) => setTag(event.currentTarget.value)} />
        <Button icon="scan" label="Scan a tag with the camera" onClick={() => setScanning(!scanning)} />
      </div>
      {scanning && <Camera onRead={read} />}
      <fieldset>
        <legend>{known ? `This tag is ${known.patient.category}. What is it now?` : "Then tap its color"}</legend>
        <Colors incident={incident} verb="Tag as" onTap={record} />
      </fieldset>
      <Choices
        legend="You are tagging in"
        name="stage"
        even
        options={optionsOf(STAGES)}
        chosen={[stage]}
        onChoose={move}
      />
    </div>
  );
}
