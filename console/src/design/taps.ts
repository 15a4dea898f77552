/**
 * A tap is aimed a moment before it lands. So a control takes no tap for a moment after it was tapped, and none for a
 * moment after it came to be where another was. Every control of the page is watched, and none has to ask for it.
 */
import { toast } from "./Toast";

const HOLD_MS = 500;
const SWEEP_MS = 40;
/** About half a fingertip. */
const REACH_PX = 12;
const CONTROLS = "button, a[href], summary, .choice";

interface Place {
  control?: Element;
  box: DOMRect;
  /** A button that changes its words has become another control. */
  words?: string | null;
}

let places = new Map<Element, Place>();
let layer: Element | null = null;
/** Where a finger may still be heading. */
let vacated: (Place & { until: number })[] = [];
let lastTap: (Place & { until: number }) | undefined;
const held = new Map<Element, number>();

export function guardTaps(): void {
  new MutationObserver(compare).observe(document.body, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ["open", "hidden", "class", "aria-label"],
  });
  // Whoever scrolls expects things to move.
  for (const type of ["scroll", "resize"]) addEventListener(type, measure, { capture: true, passive: true });
  addEventListener("mousedown", press, true);
  addEventListener("click", click, true);
  addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && swallow(event), true);
}

function measure(): void {
  layer = document.querySelector("dialog[open]");
  places = new Map();
  for (const control of (layer ?? document).querySelectorAll(CONTROLS)) {
    const box = control.getBoundingClientRect();
    if (box.width && box.bottom > 0 && box.top < innerHeight)
      places.set(control, { control, box, words: said(control) });
  }
  if (!lastTap || lastTap.until <= performance.now()) return;
  for (const [control, { box }] of places) {
    if (control !== lastTap.control && overlap(box, lastTap.box)) hold(control, lastTap.until);
  }
}

function compare(): void {
  const [before, layerBefore, now] = [places, layer, performance.now()];
  measure();
  // A dialog comes and goes as a whole, and then only the place of the last tap is in doubt.
  const left = layer === layerBefore ? changed(before, places) : lastTap ? [lastTap] : [];
  vacated = [...vacated.filter(({ until }) => until > now), ...left.map((old) => ({ ...old, until: now + HOLD_MS }))];
  for (const { control, box, words } of changed(places, before)) {
    for (const old of vacated) {
      const another = old.control !== control || old.words !== words;
      if (control && another && overlap(box, old.box)) hold(control, old.until);
    }
  }
}

/** Those of `these` that are elsewhere, different or absent in `those`. */
function changed(these: Map<Element, Place>, those: Map<Element, Place>): Place[] {
  return [...these].flatMap(([control, place]) => {
    const other = those.get(control);
    const same = other && other.words === place.words && other.box.x === place.box.x && other.box.y === place.box.y;
    return same ? [] : [place];
  });
}

/** A form's button follows what is chosen in the form, and a row's words follow the clock. */
function said(control: Element): string | null {
  return control.matches(".button[type=button]") ? (control.getAttribute("aria-label") ?? control.textContent) : null;
}

function overlap(a: DOMRect, b: DOMRect): boolean {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return across > REACH_PX / 2 && down > REACH_PX / 2;
}

const around = ({ x, y }: MouseEvent) => new DOMRect(x - REACH_PX, y - REACH_PX, 2 * REACH_PX, 2 * REACH_PX);

/** The style sheet lets the pointer pass through a held control, which a test's driver also knows to wait for. */
function hold(control: Element, until: number): void {
  if (!held.size) setTimeout(sweep, SWEEP_MS);
  held.set(control, Math.max(until, held.get(control) ?? 0));
  control.setAttribute("data-held", "");
}

function sweep(): void {
  for (const [control, until] of held) {
    if (until > performance.now()) continue;
    held.delete(control);
    control.removeAttribute("data-held");
  }
  if (held.size) setTimeout(sweep, SWEEP_MS);
}

function isOnHeld({ x, y, target }: MouseEvent): boolean {
  return [...held.keys()].some((control) => {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    return (target as Element).contains(control) && x >= left && x <= right && y >= top && y <= bottom;
  });
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function press(event: MouseEvent): void {
  if (isOnHeld(event)) swallow(event);
  // A suggestion is chosen as the button goes down, and is gone before any click.
  else if ((event.target as Element).closest("[role=option]")) tapped(event);
}

function click(event: MouseEvent): void {
  if (!event.detail) return; // by the keyboard
  const control = (event.target as Element).closest(CONTROLS);
  if (isOnHeld(event)) {
    swallow(event);
    const doubled = lastTap && lastTap.until > performance.now() && overlap(around(event), lastTap.box);
    if (!doubled) toast("The screen had just moved, so that tap did nothing. Look, and tap again.", "info");
  } else if (control) {
    tapped(event, control);
    if (!control.hasAttribute("data-counts")) hold(control, performance.now() + HOLD_MS);
  }
}

function tapped(event: MouseEvent, control?: Element): void {
  lastTap = { control, box: around(event), words: control && said(control), until: performance.now() + HOLD_MS };
}
