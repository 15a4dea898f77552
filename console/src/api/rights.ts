/** Which controls to show, by the roles that the schemas give each request. The center decides what is allowed. */
import { signal } from "@preact/signals";
import { roles } from "./generated/roles";
import { shapes } from "./generated/shapes";
import { account } from "./identity";
import type { CommandName, QueryName } from "./types";

/** Set while a hospital is at the board of an incident in which the center gives it the dispatcher's role. */
export const coordinating = signal(false);

export const isDispatching = (): boolean => coordinating.value || account.value?.role === "dispatcher";

/** The hospital that this account speaks for, unless it may speak for any. */
export const ownHospital = (): string | undefined =>
  (isDispatching() ? undefined : account.value?.hospital) ?? undefined;

export const mayRead = (view: QueryName): boolean => roles[view].some((role) => role === account.value?.role);

export function maySend(command: CommandName): boolean {
  if (account.value?.incident && !shapes[command].inIncident) return false;
  return roles[command].some((role) => role === (coordinating.value ? "dispatcher" : account.value?.role));
}
