import type { FunctionComponent } from "preact";
import type { Problem } from "../api/problem";
import type { Account, Answer, Incident, Region, Role } from "../api/types";

export interface Screen {
  /** Its address is `#/PATH`, or `#/PATH/INCIDENT`. */
  path: string;
  title: string;
  roles: Role[];
  Shown: FunctionComponent<ScreenContext>;
  /** Nobody works it, so it shows whichever incident is open. */
  follows?: boolean;
}

/** What every screen is given. */
export interface ScreenContext {
  account: Account;
  /** The screen that is shown, and all that this role has. */
  screen: Screen;
  screens: Screen[];
  region?: Region;
  /** Actual incidents come before exercises. Undefined until a center has answered. */
  open?: Incident[];
  /** Closed incidents with a unit still on the way. */
  late?: Incident[];
  /** The id of the incident that is shown, and its view once that has come. */
  chosen?: string;
  incident?: Answer<"incident">;
  problem?: Problem;
}
