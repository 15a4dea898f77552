import { useState } from "preact/hooks";
import type { Answer, Fields } from "../api/types";
import { useView } from "../api/views";
import { Button } from "../design/Button";

const NEWEST = 30;

type Narrowing = Pick<Fields<"timeline">, "text" | "mine">;

/** The newest lines of a paged view, newest first; or on request all of it from the start, a page at a time. */
export function usePages<N extends "timeline" | "radio">(name: N, incident: string, only: Narrowing = {}) {
  const [turned, setTurned] = useState<{ after?: number } & Narrowing>({});
  const after = turned.text === only.text ? turned.after : undefined;
  const newest = after === undefined;
  const page = useView<"timeline" | "radio">(name, { incident, ...only, ...(newest ? { last: NEWEST } : { after }) });
  const next = !newest && page?.next && new URL(page.next, location.origin).searchParams.get("after");
  const items = page && (newest ? [...page.items].reverse() : page.items);
  const turn = (words: string, to?: number) => (
    <Button kind="plain" onClick={() => setTurned({ after: to, text: only.text })}>
      {words}
    </Button>
  );
  return {
    items: items as Answer<N>["items"] | undefined,
    order: newest ? "Newest first" : "From the start",
    turns: (
      <>
        {next && turn("Next page", Number(next))}
        {newest ? items?.length === NEWEST && turn("Show all", 0) : turn("Newest")}
      </>
    ),
  };
}
