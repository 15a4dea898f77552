import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./Button";

interface Shown {
  title: string;
  content: ComponentChildren;
  wide: boolean;
  /** It is not about the incident that is shown. */
  unmarked: boolean;
  serial: number;
}

const shown = signal<Shown | undefined>(undefined);
let serial = 0;

/** There is one dialog at a time: opening another replaces it. */
export function openDialog(title: string, content: ComponentChildren, { wide = false, unmarked = false } = {}): void {
  shown.value = { title, content, wide, unmarked, serial: ++serial };
}

export function closeDialog(): void {
  shown.value = undefined;
}

/** Chromium gives the focus back to a field but not the caret, and whatever is typed next would be lost. */
function dismiss(box: HTMLDialogElement | null): void {
  box?.close();
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement)) return;
  field.blur();
  field.focus({ preventScroll: true });
}

/** `mark` goes before every title, since a dialog dims whatever else says that this is a drill. */
export function Dialogs({ mark, warning }: { mark?: ComponentChildren; warning?: ComponentChildren }) {
  const element = useRef<HTMLDialogElement>(null);
  const dialog = shown.value;
  useLayoutEffect(() => {
    const box = element.current;
    if (!dialog) return dismiss(box);
    if (!box?.open) box?.showModal();
    box?.querySelector<HTMLElement>(".dialog-body :is(input, select, textarea, button:not([tabindex]))")?.focus();
  }, [dialog]);
  return (
    <dialog
      ref={element}
      class={dialog?.wide ? "wide" : undefined}
      aria-label={dialog?.title}
      onClose={(event) => event.currentTarget.open || closeDialog()}
    >
      {dialog && (
        <>
          <header>
            {!dialog.unmarked && mark}
            <h2>{dialog.title}</h2>
            {warning}
            <Button kind="plain" icon="close" label="Dismiss" onClick={closeDialog} />
          </header>
          <div key={dialog.serial} class="dialog-body stack">
            {dialog.content}
          </div>
        </>
      )}
    </dialog>
  );
}
