/** Tells the center which views this tab has open, so that it pushes their changes. */

import { call } from "./center";

const PATIENCE_MS = 5000;

export interface Contents {
  views: Record<string, { name: string; fields: object }>;
  events: string[];
}

/** It lasts as long as the stream that opened it. */
export class Screen {
  private id: string | undefined;
  private told: string;
  private telling = false;
  private marks = 0;
  private marksTold = 0;
  private readonly waiting = new Map<number, (behind: string[] | undefined) => void>();

  constructor(
    private readonly contents: () => Contents,
    private readonly restart: () => void,
  ) {
    this.told = JSON.stringify(contents());
  }

  get opening(): string {
    return this.told;
  }

  opened(id: string): void {
    this.id = id;
    this.tell();
  }

  /** One request runs at a time, and all that changes meanwhile goes in the next. */
  async tell(): Promise<void> {
    if (this.telling) return;
    this.telling = true;
    await Promise.resolve(); // a page opens several views at once
    while (this.id && (this.told !== JSON.stringify(this.contents()) || this.marksTold < this.marks)) {
      const mark = this.marksTold < this.marks ? this.marks : undefined;
      [this.told, this.marksTold] = [JSON.stringify(this.contents()), this.marks];
      const response = await call(`/screens/${this.id}`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ ...this.contents(), mark }),
        signal: AbortSignal.timeout(PATIENCE_MS),
      }).catch(() => undefined);
      await response?.text().catch(() => "");
      if (!response?.ok) {
        this.close();
        this.restart();
      }
    }
    this.telling = false;
  }

  /** Wait until all that is recorded has been pushed. It gives the views that are still behind, or nothing for all. */
  settle(): Promise<string[] | undefined> {
    if (!this.id) return Promise.resolve(undefined);
    return new Promise((answer) => {
      this.waiting.set(++this.marks, answer);
      this.tell();
    });
  }

  marked(mark: number, behind: string[] | undefined): void {
    for (const [number, answer] of this.waiting) {
      if (number > mark) continue;
      this.waiting.delete(number);
      answer(behind);
    }
  }

  close(): void {
    this.id = undefined;
    this.marked(this.marks, undefined);
  }
}

let current: Screen | undefined;

export const openScreen = (): Screen | undefined => current;

export function replaceScreen(next: Screen): Screen {
  current = next;
  return next;
}
