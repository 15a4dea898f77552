import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { Button } from "./Button";
import { Icon, type IconName } from "./Icon";

const SHOWN_MS = 3500;
const TO_UNDO_MS = 12_000;

interface Said {
  words: string;
  icon: IconName;
  about: ComponentChildren;
  undo?: () => unknown;
}

const said = signal<Said | undefined>(undefined);
let fading: number | undefined;

/** Confirm in passing. Anything that needs dealing with belongs in a `Notice`. */
export function toast(words: string, icon: IconName = "check", about?: ComponentChildren, undo?: () => unknown): void {
  said.value = { words, icon, about, undo };
  clearTimeout(fading);
  fading = setTimeout(
    () => {
      said.value = undefined;
    },
    undo ? TO_UNDO_MS : SHOWN_MS,
  );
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
          {said.value.undo && (
            <Button key={said.value.words} onClick={said.value.undo}>
              Undo
            </Button>
          )}
        </p>
      )}
    </div>
  );
}
