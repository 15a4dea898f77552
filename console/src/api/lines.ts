/**
 * A browser opens six connections to a host, for all its tabs together, and a held stream takes one. So only four tabs
 * hold theirs, and at most two of those are hidden. The rest read the stream in short turns, from where they left off.
 */

const LINES = 4;
const HIDDEN_LINES = 2;

export interface Line {
  /** Whether this tab may go on holding it. */
  kept(): boolean;
  release(): void;
}

export async function takeLine(): Promise<Line | undefined> {
  // Locks need HTTPS. Without them, the tabs that someone can see are few enough.
  if (!navigator.locks) return document.hidden ? undefined : { kept: () => !document.hidden, release() {} };
  for (let line = 0; line < (document.hidden ? HIDDEN_LINES : LINES); line++) {
    const release = await tryLock(`cmed.line.${line}`);
    if (release) return { kept: () => line < HIDDEN_LINES || !document.hidden, release };
  }
  return undefined;
}

function tryLock(name: string): Promise<(() => void) | undefined> {
  return new Promise((answer) => {
    navigator.locks
      .request(name, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((release) => answer(release)) : answer(undefined),
      )
      .catch(() => answer(undefined));
  });
}
