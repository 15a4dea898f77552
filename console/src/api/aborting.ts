/** `AbortSignal.any`, which iOS lacks before 17.4. `brief` must abort in the end, or `lasting` keeps a listener. */
export function either(brief: AbortSignal, lasting: AbortSignal): AbortSignal {
  const both = new AbortController();
  for (const source of [brief, lasting]) {
    if (source.aborted) both.abort(source.reason);
    else source.addEventListener("abort", () => both.abort(source.reason), { signal: both.signal });
  }
  return both.signal;
}
