import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../api/ask";
import type { Answer, Fields } from "../api/types";
import { useSeen, useView } from "../api/views";
import { Button } from "../design/Button";
import { Labeled } from "../design/Field";
import { Notice } from "../design/Notice";
import { Search } from "../design/Search";
import { pointOf, RegionMap } from "../map/RegionMap";

export type Location = Fields<"declare-incident">["location"];
type Places = Pick<Answer<"places">, "items" | "note">;
type Place = Places["items"][number];
type Point = { lat: number; lon: number };

const TYPING_MS = 150;
const GEOCODER_AFTER_MS = 600;
const SHORTEST = 3;
const MOST_SUGGESTED = 3;
const NOTHING: Places = { items: [], note: null };

interface Props {
  location: Location;
  onChange: (location: Location) => void;
}

const written = ({ lat, lon }: Point) => `${lat}, ${lon}`;
const isLink = (text: string) => /^(https?:\/\/|geo:|www\.)\S+$/i.test(text.trim());

/** The words for the scene are the dispatcher's own. A point belongs to the words that it was chosen for. */
export function PlacePicker({ location, onChange }: Props) {
  const [sought, setSought] = useState("");
  const [guess, setGuess] = useState<string | null>(null);
  const [dropped, setDropped] = useState<Point & { text: string }>();
  const awaitsWords = useRef(false);
  const { items, note } = usePlaces(sought);
  const point = pointOf(location);
  const opened = useRef(point && written(point));

  // Coordinates mean one point however they are spelled, so they need no choosing.
  const spelled = items.find(({ source, guess }) => source === "coordinates" && !guess);
  useEffect(() => {
    if (spelled && !point)
      onChange({ text: isLink(location.text) ? spelled.name : location.text, lat: spelled.lat, lon: spelled.lon });
  }, [spelled && written(spelled)]);

  const put = (text: string, { lat, lon }: Point, why: string | null = null) => {
    onChange({ text, lat, lon });
    setGuess(why);
    setDropped(undefined);
    setSought("");
    awaitsWords.current = false;
  };
  const take = (place: Place) => {
    const begun = place.name.toLowerCase().startsWith(location.text.trim().toLowerCase());
    put(
      begun || (place.source === "coordinates" && isLink(location.text)) ? place.name : location.text,
      place,
      place.guess,
    );
  };
  const type = (text: string) => {
    const pasted = coordinatesIn(text);
    if (pasted) return put(text, pasted);
    setSought(text.trim());
    if (awaitsWords.current) return onChange({ ...location, text });
    if (point) setDropped({ ...point, text: location.text });
    onChange({ text });
  };
  const tap = (picked: Point) => {
    const unnamed = !location.text || (awaitsWords.current && !!coordinatesIn(location.text));
    put(unnamed ? written(picked) : location.text, picked);
    awaitsWords.current = unnamed;
  };
  const correct = (meant: Point) => put(coordinatesIn(location.text) ? written(meant) : location.text, meant);

  return (
    <div class="stack tight">
      <Labeled label="Place">
        {(control) => (
          <Search
            input={{
              ...control,
              name: "location",
              value: location.text,
              required: true,
              // Longer than a place's name may be, since a link that is cut short loses the end of its longitude.
              maxLength: 2000,
              placeholder: "Street and town, ZIP code or coordinates",
            }}
            found={items.slice(0, MOST_SUGGESTED).map((place) => ({
              key: JSON.stringify(place),
              choose: () => take(place),
              content: (
                <>
                  {place.name} <small>{place.guess ? `A guess: ${place.guess}` : "Put the scene here"}</small>
                </>
              ),
            }))}
            onType={type}
          />
        )}
      </Labeled>
      {note && <small role="status">{note}</small>}
      {point && written(point) !== opened.current && <FarAway key={written(point)} {...point} onCorrect={correct} />}
      <div class="boxed picker">
        <RegionMap scene={point} onPick={tap} />
      </div>
      <div class="row">
        <small class="grow">
          {point
            ? `At ${written(point)}${guess ? `. This is a guess: ${guess}. Tap the map to do better.` : ""}`
            : "Not on the map yet. For travel times, choose a suggestion or tap the map."}
        </small>
        {point && (
          <Button kind="plain" onClick={() => onChange({ text: location.text })}>
            Take off the map
          </Button>
        )}
        {!point && dropped && (
          <Button
            kind="plain"
            label={`Same point as ${dropped.text}`}
            onClick={() => put(location.text, dropped, guess)}
          >
            Same point as before
          </Button>
        )}
      </div>
    </div>
  );
}

/** Said as soon as the point is chosen. The center asks again when the form is sent. */
function FarAway({ lat, lon, onCorrect }: Point & { onCorrect: (meant: Point) => void }) {
  const { warning, correction } = useView("place-check", { lat, lon }) ?? {};
  if (!warning) return null;
  const mend = correction && <Button onClick={() => onCorrect(correction)}>Use {written(correction)}</Button>;
  return (
    <Notice tone="warning" action={mend}>
      {warning}
    </Notice>
  );
}

/** Plain decimal degrees need no center. The center reads other ways of writing them. */
function coordinatesIn(text: string): Point | undefined {
  const [, lat, lon] = /^\s*(-?\d+\.\d+)[,\s]+(-?\d+\.\d+)\s*$/.exec(text)?.map(Number) ?? [];
  return lat !== undefined && lon !== undefined && Math.abs(lat) <= 90 && Math.abs(lon) <= 180
    ? { lat, lon }
    : undefined;
}

/** As a view, the search is asked again if the center is slow or away. The last answer stays until the next has come. */
function usePlaces(typed: string): Places {
  const [text, setText] = useState("");
  useEffect(() => {
    const pause = setTimeout(() => setText(typed), TYPING_MS);
    return () => clearTimeout(pause);
  }, [typed]);
  const { answer, problem } = useSeen("places", text.length < SHORTEST ? undefined : { text, offline: true });
  const addresses = useAddresses(typed);
  const last = useRef(NOTHING);
  last.current = problem || Math.min(typed.length, text.length) < SHORTEST ? NOTHING : (answer ?? last.current);
  if (addresses || (answer && text === typed)) return addresses ?? last.current;
  // Coordinates that were read while half typed are another point.
  return { items: last.current.items.filter(({ source }) => source !== "coordinates"), note: null };
}

/** The geocoder is asked apart, once the typing stops, so that nothing else waits for it. */
function useAddresses(text: string): Places | undefined {
  const hasGeocoder = !!useView("region", {})?.region.geocoder;
  const [found, setFound] = useState<Places & { text: string }>();
  useEffect(() => {
    if (!hasGeocoder || text.length < SHORTEST) return;
    let wanted = true;
    const search = async () => {
      const answer = await ask("places", { text }).catch(() => undefined);
      if (answer && wanted) setFound({ ...answer, text });
    };
    const pause = setTimeout(search, GEOCODER_AFTER_MS);
    return () => {
      wanted = false;
      clearTimeout(pause);
    };
  }, [text, hasGeocoder]);
  return found?.text === text ? found : undefined;
}
