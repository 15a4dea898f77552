import type { Feature } from "../../slots/feature";
import { AccessLog } from "./AccessLog";
import { Retention } from "./Retention";

export default {
  admin: [
    { path: "looks", title: "Access log", Shown: AccessLog },
    { path: "purge", title: "Purge", Shown: Retention },
  ],
} satisfies Feature;
