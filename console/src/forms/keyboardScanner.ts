import { useLayoutEffect } from "preact/hooks";

/** A scanner types far faster than this, and a person seldom does. */
const BETWEEN_KEYS_MS = 250;
const SHORTEST_TAG = 3;

let typed = "";
let lastKeyAt = 0;

/** A keyboard scanner types its tag and then Enter, wherever the focus happens to be. */
export function useKeyboardScanner(onRead: (text: string) => void): void {
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      if ((event.target as Element).closest("input:not([type=radio], [type=checkbox]), textarea, dialog")) return;
      if (event.timeStamp - lastKeyAt > BETWEEN_KEYS_MS) typed = "";
      lastKeyAt = event.timeStamp;
      if (event.key === "Enter" && typed.length >= SHORTEST_TAG) {
        event.preventDefault();
        onRead(typed);
        typed = "";
      } else if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) {
        // In mid-tag, a space would press the color that has the focus, and a letter would change the hospital.
        if (typed) event.preventDefault();
        typed = (typed + event.key).trimStart();
      }
    };
    addEventListener("keydown", press, true);
    return () => removeEventListener("keydown", press, true);
  }, [onRead]);
}
