import { useLayoutEffect } from "preact/hooks";
import type { Problem } from "../api/problem";
import type { Account, Answer, Incident, Region } from "../api/types";
import { useSeen, useView } from "../api/views";
import { zone } from "../design/time";
import { route, settle } from "./route";

/** What every screen is given. */
export interface Situation {
  account: Account;
  region?: Region;
  /** Actual incidents come before exercises. Undefined until a centre has answered. */
  open?: Incident[];
  /** The id of the incident that is shown, and its view once that has come. */
  chosen?: string;
  incident?: Answer<"incident">;
  problem?: Problem;
}

export function useSituation(account: Account): Situation {
  const region = useView("region", {})?.region;
  const listed = useView("open-incidents", account.role === "admin" || account.incident ? undefined : {})?.items;
  const open = listed && [...listed].sort((a, b) => Number(b.mode === "actual") - Number(a.mode === "actual"));
  const [screen, id] = route.value;
  const first = screen ? undefined : firstFor(account, open?.filter(({ past }) => !past) ?? []);
  const chosen = account.incident ?? (screen === "incidents" ? id : first);
  const { answer: incident, problem } = useSeen("incident", chosen ? { incident: chosen } : undefined);

  useLayoutEffect(() => {
    zone.value = region?.timezone;
  }, [region?.timezone]);

  // Once an incident is shown it stays, so that it is seen to close and no other takes its place under a finger.
  // Nobody works a wall, so that follows whatever is open.
  useLayoutEffect(() => {
    if (first && account.role !== "observer") settle("incidents", first);
  }, [first, account.role]);

  return { account, region, open, chosen, incident, problem };
}

/** A crew must choose between several incidents, since a guess would put its patients in the wrong one. */
function firstFor(account: Account, open: Incident[]): string | undefined {
  return account.role === "scene" && open.length > 1 ? undefined : open[0]?.id;
}
