import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { CATEGORIES, Triage } from "../../design/Triage";
import type { Drafted } from "../../forms/Load";
import type { Vehicle } from "./vehicle";

interface Props {
  tags: string[];
  load: Drafted[];
  onChange: (change: Partial<Vehicle>) => void;
}

/** Asks whose tag the oldest is, when the load does not make that plain. */
export function Unplaced({ tags: [tag, ...later], load, onChange }: Props) {
  if (!tag) return null;
  const wearers = CATEGORIES.flatMap((category) => load.find((one) => one.category === category && !one.tag) ?? []);
  const give = (wearer: Drafted) =>
    onChange({ load: load.map((one) => (one === wearer ? { ...one, tag } : one)), unplaced: later });
  return (
    <Notice tone="warning">
      <p>
        <b>Whose is tag {tag}?</b> For another patient, tap a color above.
        {later.length > 0 && ` Next: ${later.join(", ")}.`}
      </p>
      <div class="row">
        {wearers.map((wearer) => (
          <Button key={wearer.key} label={`The ${wearer.category} aboard`} onClick={() => give(wearer)}>
            The <Triage category={wearer.category} /> aboard
          </Button>
        ))}
        <Button onClick={() => onChange({ unplaced: later })}>Leave it out</Button>
      </div>
    </Notice>
  );
}
