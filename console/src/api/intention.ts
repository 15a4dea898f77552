/** What one control means to record. It has its idempotency key from the moment that the control is drawn. */

/** `crypto.randomUUID` would need HTTPS. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class Intention {
  private key = newKey();
  private entered: string | undefined;

  /** The same entry keeps its key until the screen shows its outcome. Only after that can it be meant again. */
  keyFor(entry: unknown, isOnItsWay: (key: string) => boolean): string {
    const written = JSON.stringify(entry);
    if (this.entered !== undefined && !(written === this.entered && isOnItsWay(this.key))) this.key = newKey();
    this.entered = written;
    return this.key;
  }
}

let acting: Intention | undefined;

/** Run a control's handler. What it enters before its first `await` has that control's key. */
export function actOn<T>(intention: Intention, handler: () => T): T {
  acting = intention;
  try {
    return handler();
  } finally {
    acting = undefined;
  }
}

/** A control that counts taps has no intention of its own, so each tap is a new one. */
export function takeIntention(): Intention {
  const taken = acting ?? new Intention();
  acting = undefined;
  return taken;
}
