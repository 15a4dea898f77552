/** The browser's Back closes a dialog, and leaves the screen beneath it as it was. */

/** The address of the step that was added for a dialog, while the browser stands on that step. */
let step = history.state?.dialog ? location.href : undefined;

/** A step outlasts its dialog and serves the next, because taking it back would race with whatever is opened next. */
export function addStep(): void {
  if (!history.state?.dialog) history.pushState({ dialog: true }, "");
  step = location.href;
}

/** `close` says whether there was a dialog to close. It is also called when the address changes in any other way. */
export function onBack(close: () => boolean): void {
  addEventListener("popstate", () => {
    const spare = step === location.href && !history.state?.dialog;
    step = history.state?.dialog ? location.href : undefined;
    if (!close() && spare) history.back();
  });
}
