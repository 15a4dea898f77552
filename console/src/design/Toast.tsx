import { signal } from "@preact/signals";
import { Icon, type IconName } from "./Icon";

const SHOWN_MS = 3500;

const said = signal<{ words: string; icon: IconName } | undefined>(undefined);
let fading: number | undefined;

/** Confirm in passing. Anything that needs dealing with belongs in a `Notice`. */
export function toast(words: string, icon: IconName = "check"): void {
  said.value = { words, icon };
  clearTimeout(fading);
  fading = setTimeout(() => {
    said.value = undefined;
  }, SHOWN_MS);
}

export function Toasts() {
  return (
    <div class="toast" role="status">
      {said.value && (
        <p>
          <Icon name={said.value.icon} />
          {said.value.words}
        </p>
      )}
    </div>
  );
}
