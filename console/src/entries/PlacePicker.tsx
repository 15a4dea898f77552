import { useEffect, useRef, useState } from "preact/hooks";
import type { Answer, Fields } from "../api/types";
import { useSeen } from "../api/views";
import { Button } from "../design/Button";
import { Labelled } from "../design/Field";
import { Search } from "../design/Search";
import { pointOf, RegionMap } from "../map/RegionMap";

export type Location = Fields<"declare-incident">["location"];
type Place = Answer<"places">["items"][number];

const TYPING_MS = 150;
const SHORTEST = 3;
const MOST_SUGGESTED = 3;

interface Props {
  location: Location;
  onChange: (location: Location) => void;
}

/** The words for the scene are always the dispatcher's own. A suggestion or a tap on the map only adds coordinates. */
export function PlacePicker({ location, onChange }: Props) {
  const [sought, setSought] = useState("");
  const places = usePlaces(sought);
  const point = pointOf(location);
  const take = ({ name, lat, lon }: Place) => {
    const begun = name.toLowerCase().startsWith(location.text.trim().toLowerCase());
    onChange({ text: begun ? name : location.text, lat, lon });
    setSought("");
  };
  return (
    <div class="stack tight">
      <Labelled label="Place">
        {(control) => (
          <Search
            input={{
              ...control,
              name: "location",
              value: location.text,
              required: true,
              maxLength: 200,
              placeholder: "Street and town, ZIP code or coordinates",
            }}
            found={places.slice(0, MOST_SUGGESTED).map((place) => ({
              key: JSON.stringify(place),
              choose: () => take(place),
              content: (
                <>
                  {place.name} <small>Put the scene here</small>
                </>
              ),
            }))}
            onType={(text) => {
              const pasted = coordinatesIn(text);
              onChange({ ...location, text, ...pasted });
              setSought(pasted ? "" : text.trim());
            }}
          />
        )}
      </Labelled>
      <div class="boxed picker">
        <RegionMap
          scene={point}
          onPick={(picked) => onChange({ text: location.text || `${picked.lat}, ${picked.lon}`, ...picked })}
        />
      </div>
      <div class="row">
        <small class="grow">
          {point
            ? `At ${point.lat}, ${point.lon}`
            : "Not on the map yet. For travel times, choose a suggestion or tap the map."}
        </small>
        {point && (
          <Button kind="plain" onClick={() => onChange({ text: location.text })}>
            Take off the map
          </Button>
        )}
      </div>
    </div>
  );
}

/** Plain decimal degrees need no centre and no choosing. Other ways of writing them come back as a suggestion. */
function coordinatesIn(text: string): { lat: number; lon: number } | undefined {
  const [, lat, lon] = /^\s*(-?\d+\.\d+)[,\s]+(-?\d+\.\d+)\s*$/.exec(text)?.map(Number) ?? [];
  return lat !== undefined && lon !== undefined && Math.abs(lat) <= 90 && Math.abs(lon) <= 180
    ? { lat, lon }
    : undefined;
}

/** As a view, the search is asked again if the centre is slow or away. The last answer stays until the next has come. */
function usePlaces(typed: string): Place[] {
  const [text, setText] = useState("");
  useEffect(() => {
    const pause = setTimeout(() => setText(typed), TYPING_MS);
    return () => clearTimeout(pause);
  }, [typed]);
  const { answer, problem } = useSeen("places", text.length < SHORTEST ? undefined : { text });
  const last = useRef<Place[]>([]);
  last.current = problem || Math.min(typed.length, text.length) < SHORTEST ? [] : (answer?.items ?? last.current);
  return last.current;
}
