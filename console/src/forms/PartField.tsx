import { useRef, useState } from "preact/hooks";
import type { Part } from "../api/shape";
import { useView } from "../api/views";
import { Counters } from "../design/Counters";
import { Choices, Field, Flag, type Options, Select } from "../design/Field";
import { inWords } from "../design/Triage";
import { spelled } from "../design/words";
import { useCategories } from "../incident/categories";
import { Colors, type Drafted, drafted, Load, undrafted } from "./Load";
import { type Location, PlacePicker } from "./PlacePicker";

/** More choices than this make a menu. */
const MOST_IN_SIGHT = 8;

interface Props {
  part: Part;
  incident: string;
  label?: string;
  options?: Options;
  onHold: (value: unknown) => void;
}

export function PartField({ part, incident, onHold, ...told }: Props) {
  const { name, kind, hint, required, first, min, max } = part;
  const label = told.label ?? spelled(name);
  const categories = useCategories(kind === "counts" || name === "category" ? incident : undefined);
  const known = useOptions(name === "category" && part.options ? { ...part, options: categories } : part, incident);
  const options = told.options ?? known;
  const counts = useRef({});
  const input = { label, name, hint, required, defaultValue: `${first ?? ""}` };

  if (kind === "flag") return <Flag label={label} name={name} hint={hint} checked={first === true} />;
  if (kind === "load") return <Loaded incident={incident} legend={label} onHold={onHold} />;
  if (kind === "location") return <Placed onHold={onHold} />;
  if (kind === "counts") {
    return (
      <Counters
        legend={label}
        categories={categories}
        onCount={(of, count) => onHold(Object.assign(counts.current, { [of]: count }))}
      />
    );
  }
  if (options && ["many", "list", "hospitals", "sectors"].includes(kind)) {
    return options.length ? <Choices legend={label} name={name} hint={hint} many options={options} /> : null;
  }
  if (options && kind === "one" && (required || first) && options.length <= MOST_IN_SIGHT) {
    return <Choices legend={label} name={name} hint={hint} options={options} chosen={[`${first}`]} />;
  }
  if (options) return <Menu part={part} label={label} options={options} onHold={onHold} />;
  if (kind === "integer" || kind === "number") {
    return <Field {...input} type="number" min={min} max={max} step={kind === "number" ? "any" : 1} />;
  }
  if (kind === "moment") return <Field {...input} type="datetime-local" />;
  const manner = { list: "Separate them with commas.", json: "Write it as JSON." }[kind as string];
  return <Field {...input} hint={[hint, manner].filter(Boolean).join(" ") || undefined} maxLength={max} />;
}

function useOptions({ kind, options }: Part, incident: string): Options | undefined {
  const hospital = kind === "hospital" || kind === "hospitals";
  const region = useView("region", hospital || kind === "sectors" ? {} : undefined);
  const rows = useView("capacity", hospital && incident ? { incident } : undefined)?.items;
  const trips = useView("trips", kind === "trip" && incident ? { incident } : undefined)?.items;
  if (kind === "sectors") return (region?.sectors ?? []).map((sector) => [sector, spelled(sector)]);
  if (trips?.length) return trips.map(({ id, unit, counts }) => [id, `${unit}: ${inWords(counts)}`]);
  if (!hospital) return options?.map((option) => [option, spelled(option)]);
  const members = [...(region?.region.hospitals ?? []), ...(region?.region.participants ?? [])];
  return [
    ...new Map([
      ...(rows ?? []).map((row) => [row.hospital, row.name] as const),
      ...members.map(({ id, name }) => [id, name] as const),
    ]),
  ];
}

function Menu({
  part: { name, hint, required, first },
  label,
  options,
  onHold,
}: Pick<Props, "part" | "onHold"> & { label: string; options: Options }) {
  const [value, setValue] = useState(`${first ?? ""}`);
  const all: Options = [["", required ? "Choose…" : "Not given"], ...options];
  const choose = (chosen: string) => {
    setValue(chosen);
    onHold(chosen);
  };
  return <Select {...{ name, hint, required, label, value }} options={all} onChoose={choose} />;
}

function Placed({ onHold }: Pick<Props, "onHold">) {
  const [location, setLocation] = useState<Location>({ text: "" });
  const change = (to: Location) => {
    setLocation(to);
    onHold(to);
  };
  return <PlacePicker location={location} onChange={change} />;
}

function Loaded({ incident, legend, onHold }: { legend: string } & Pick<Props, "incident" | "onHold">) {
  const [load, setLoad] = useState<Drafted[]>([]);
  const change = (to: Drafted[]) => {
    setLoad(to);
    onHold(undrafted(to));
  };
  return (
    <fieldset class="stack tight">
      <legend>{legend}: tap a color for each</legend>
      <Colors incident={incident} verb="Add" load={load} onTap={(category) => change([...load, drafted(category)])} />
      <Load incident={incident} load={load} onChange={change} />
    </fieldset>
  );
}
