/** Which controls to show. The center decides what is allowed. */
import { signal } from "@preact/signals";
import { shapes } from "./generated/shapes";
import { account } from "./identity";
import type { CommandName } from "./types";

/** Set while a base hospital's account is at the board of its incident. */
export const coordinating = signal(false);

export const isDispatching = (): boolean => coordinating.value || account.value?.role === "dispatcher";

/** The hospital that this account speaks for, unless it may speak for any. */
export const ownHospital = (): string | undefined =>
  (isDispatching() ? undefined : account.value?.hospital) ?? undefined;

/** The other roles have views of their own, and may not read an incident. */
export const readsIncidents = (): boolean =>
  !["admin", "control-point", "reunification"].includes(account.value?.role ?? "admin");

export function maySend(command: CommandName): boolean {
  const role = isDispatching() ? "dispatcher" : account.value?.role;
  return Boolean(role && shapes[command]?.roles.includes(role));
}
