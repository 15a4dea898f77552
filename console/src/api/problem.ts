export interface Problem {
  /** 0 when no center answered. */
  status: number;
  detail: string;
  faults?: { field: string; message: string; line: number | null }[];
  needs_reason?: boolean;
  /** The entry looks mistaken, and is taken if it is sent again without asking for doubts. */
  needs_confirmation?: boolean;
  /** The open incident that a declaration may repeat. */
  incident?: string | null;
}

/** A request that was not carried out. */
export class Declined extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Declined) return error.problem;
  return { status: 422, detail: error instanceof Error ? error.message : String(error) };
}

/** Whether the same request may yet succeed, with nobody changing it. */
export function isPassing({ status }: Problem): boolean {
  return [0, 401, 408, 429, 502, 503, 504].includes(status);
}
