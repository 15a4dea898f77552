/** Every screen. A role opens on the first that it may use, and finds the others in the menu. */

import type { FunctionComponent } from "preact";
import type { Role } from "../api/types";
import { contributed } from "../procedures/topic";
import { Admin } from "../screens/admin/Admin";
import { Dispatcher } from "../screens/board/Dispatcher";
import { Hospital } from "../screens/hospital/Hospital";
import { Scene } from "../screens/scene/Scene";
import { Wall } from "../screens/wall/Wall";
import type { Situation } from "./situation";

export interface Screen {
  /** Its address is `#/PATH`, or `#/PATH/INCIDENT`. */
  path: string;
  title: string;
  roles: Role[];
  Shown: FunctionComponent<Situation>;
  /** Nobody works it, so it shows whichever incident is open. */
  follows?: boolean;
}

const SCREENS: Screen[] = [
  { path: "incidents", title: "Board", roles: ["dispatcher"], Shown: Dispatcher },
  { path: "incidents", title: "Hospital", roles: ["hospital"], Shown: Hospital },
  { path: "incidents", title: "Scene", roles: ["scene"], Shown: Scene },
  { path: "wall", title: "Wall", roles: ["observer", "dispatcher"], Shown: Wall, follows: true },
  { path: "admin", title: "Administration", roles: ["admin"], Shown: Admin },
];

export const screensOf = (role: Role) =>
  [...SCREENS, ...contributed("screens")].filter(({ roles }) => roles.includes(role)) as [Screen, ...Screen[]];
