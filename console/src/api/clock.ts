/** The center's time. A device's own clock may be minutes out, and beds are counted by when things happened. */
import { signal } from "@preact/signals";
import { recall, remember } from "./remembered";

let offset = recall<number>("clock") ?? 0;

export const now = (): number => Date.now() + offset;

/** `now`, for whatever is drawn: it changes each second. */
export const ticking = signal(now());
setInterval(() => {
  ticking.value = now();
}, 1000);

/** The center read its clock between `asked` and now, so a device that is inside that span is left alone. */
export function setClock(centerTime: string, asked: number): void {
  const [time, answered] = [Date.parse(centerTime), Date.now()];
  offset = time >= asked && time <= answered ? 0 : time - (asked + answered) / 2;
  remember("clock", offset);
  ticking.value = now();
}
