/** The change from one version of a view to the next, as a center pushes it. */

export interface Change {
  view: string;
  to: string;
  /** Absent when the center only says where the view stands. */
  from?: string;
  /** The fields that are not lists of rows, if any of them changed. */
  head?: object;
  /** For each list that changed: new rows, and `[start, end]` for each run of the rows before. */
  rows?: Record<string, (object | [number, number])[]>;
}

/** A row that did not change stays the same object. */
export function changed<T extends object>(before: T, { head, rows = {} }: Change): T {
  const lists = Object.entries(rows).map(([name, parts]) => {
    const had = before[name as keyof T] as object[];
    return [name, parts.flatMap((part) => (Array.isArray(part) ? had.slice(part[0], part[1]) : [part]))];
  });
  return { ...before, ...head, ...Object.fromEntries(lists) };
}
