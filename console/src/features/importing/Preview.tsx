import { useEffect, useRef, useState } from "preact/hooks";
import { problemOf } from "../../api/problem";
import type { Answer } from "../../api/types";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Form } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { toast } from "../../design/Toast";
import { capital, counted } from "../../design/words";

export type Imported = Answer<"region-import">;
type Outcome = Imported["remarks"][number]["outcome"];

const GROUPS: [title: string, outcomes: Outcome[]][] = [
  ["To check", ["check", "placed"]],
  ["Left out", ["left-out", "merged"]],
  ["Changed by the list", ["changed"]],
  ["Your edits, kept", ["kept"]],
];

interface Props {
  imported: Imported;
  onApply: () => Promise<void>;
  onTake: (option: "keep" | "prefer", value: string) => Promise<void>;
}

export function Preview({ imported, onApply, onTake }: Props) {
  const { region, rows, filtered, added, changed, remarks } = imported;
  const note = counted(rows, "row") + (filtered ? `, ${filtered} in other states or counties` : "");
  const take: Props["onTake"] = (option, value) =>
    onTake(option, value).catch((error) => toast(problemOf(error).detail, "alert"));
  const differences = remarks.filter(({ prefer }) => prefer).length;
  return (
    <div class="desk">
      <Panel title="Preview" note={note}>
        <Positions imported={imported} />
        {differences > 0 && (
          <Notice tone="warning" action={<Button onClick={() => take("prefer", "*")}>Use the list throughout</Button>}>
            The list differs from the region in {counted(differences, "value")} that no earlier import gave. The
            region's values stay unless you choose the list's.
          </Notice>
        )}
        {added.length + changed.length ? (
          <Form action={`Add ${counted(added.length, "hospital")} and change ${changed.length}`} onSubmit={onApply} />
        ) : (
          !differences && <Notice>This list changes nothing.</Notice>
        )}
      </Panel>
      <Panel title="New hospitals" note={`${region.name} would have ${region.hospitals.length}`} flush>
        {!added.length && <Empty>None.</Empty>}
        <ul class="list">
          {region.hospitals
            .filter(({ id }) => added.includes(id))
            .map(({ id, name, town, sectors, trauma_level, pediatric_trauma_level }) => (
              <li key={id} class="row">
                <span class="grow">
                  {name}
                  <small>{[id, town, ...sectors].filter(Boolean).join(" · ")}</small>
                </span>
                {trauma_level && <Badge>Trauma {trauma_level}</Badge>}
                {pediatric_trauma_level && <Badge>Pediatric {pediatric_trauma_level}</Badge>}
              </li>
            ))}
        </ul>
      </Panel>
      {GROUPS.map(([title, outcomes]) => {
        const these = remarks.filter(({ outcome }) => outcomes.includes(outcome));
        return (
          these.length > 0 && (
            <Panel key={title} title={title} note={these.length} flush>
              <ul class="list">
                {these.map(({ line, name, text, outcome, may_keep, prefer }, index) => (
                  <li key={`${outcome} ${line} ${index}`} class="row import-remark">
                    <span class="grow">
                      {name || (!line && text)}
                      {(name || line) && <small>{line ? `Line ${line}: ${text}` : capital(text)}</small>}
                    </span>
                    {prefer && (
                      <Button kind="plain" label={`Use the list's: ${prefer}`} onClick={() => take("prefer", prefer)}>
                        Use the list's
                      </Button>
                    )}
                    {may_keep && (
                      <Button kind="plain" label={`Take ${name}`} onClick={() => take("keep", name)}>
                        Take it
                      </Button>
                    )}
                  </li>
                ))}
              </ul>
            </Panel>
          )
        );
      })}
    </div>
  );
}

/** `RegionMap` draws the running region, and this one is not running yet. */
function Positions({ imported: { region, added } }: { imported: Imported }) {
  const element = useRef<HTMLDivElement>(null);
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    const tones = Object.fromEntries(
      region.hospitals.map(({ id }) => [id, added.includes(id) ? "good" : "neutral"] as const),
    );
    const drawn = import("../../map/chart").then(
      ({ Chart }) => {
        const chart = element.current && new Chart(element.current, region, () => {});
        chart?.show(undefined, tones, false, [], {});
        return chart;
      },
      () => void setFailed(true),
    );
    return () => void drawn.then((chart) => chart?.remove());
  }, [region]);
  if (failed) return <Empty>The map could not be loaded.</Empty>;
  return (
    <div class="map import-map">
      <div ref={element} role="application" aria-label="Map of the hospitals, with the new ones in green" />
      {region.tiles?.attribution && <small>{region.tiles.attribution}</small>}
    </div>
  );
}
