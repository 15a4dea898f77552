import { effect, signal } from "@preact/signals";
import { recall, remember } from "../api/remembered";

export type Theme = "device" | "light" | "dark";

export const theme = signal(recall<Theme>("theme") ?? "device");

export function applyTheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const device = dark.matches ? "dark" : "light";
    document.documentElement.dataset.theme = theme.value === "device" ? device : theme.value;
    remember("theme", theme.value);
  };
  effect(apply);
  dark.addEventListener("change", apply);
}
