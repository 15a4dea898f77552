import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./Icon";

const SHOWN_MS = 3500;

const said = signal<{ words: string; icon: IconName; about: ComponentChildren } | undefined>(undefined);
let fading: number | undefined;

/** Confirm in passing. Anything that needs dealing with belongs in a `Notice`. */
export function toast(words: string, icon: IconName = "check", about?: ComponentChildren): void {
  said.value = { words, icon, about };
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
          <span>
            {said.value.words}
            {said.value.about}
          </span>
        </p>
      )}
    </div>
  );
}
