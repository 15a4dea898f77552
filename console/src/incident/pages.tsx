import { useState } from "preact/hooks";
import type { Answer } from "../api/types";
import { useView } from "../api/views";
import { Button } from "../design/Button";

const NEWEST = 30;

/** The newest lines of a paged view, newest first; or on request all of it from the start, a page at a time. */
export function usePages<N extends "timeline" | "radio">(name: N, incident: string) {
  const [after, setAfter] = useState<number>();
  const newest = after === undefined;
  const page = useView<"timeline" | "radio">(name, newest ? { incident, last: NEWEST } : { incident, after });
  const next = !newest && page?.next && new URL(page.next, location.origin).searchParams.get("after");
  const items = page && (newest ? [...page.items].reverse() : page.items);
  const turn = (words: string, to?: number) => (
    <Button kind="plain" onClick={() => setAfter(to)}>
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
