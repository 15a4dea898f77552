/** What waits for this person's answer. The header lists it, because its card may be scrolled out of view. */
import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Matter {
  words: string;
  card: { current: HTMLElement | null };
}

export const pressing = signal<Matter[]>([]);

/** Gives the `ref` for the matter's card. With no `words`, nothing waits. */
export function usePressing<Card extends HTMLElement>(words: string | undefined) {
  const card = useRef<Card>(null);
  useLayoutEffect(() => {
    if (!words) return;
    const matter = { words, card };
    pressing.value = [...pressing.peek(), matter];
    return () => {
      pressing.value = pressing.peek().filter((each) => each !== matter);
    };
  }, [words]);
  return card;
}

/** Bring the oldest matter into view, just below the header. */
export function showPressing(): void {
  const card = pressing.peek()[0]?.card.current;
  const header = document.querySelector<HTMLElement>("header.top");
  if (card && header) scrollBy(0, card.getBoundingClientRect().top - header.offsetHeight);
}
