import type { Topic } from "../../procedures/topic";
import { Looks } from "./Looks";
import { Retention } from "./Retention";

export default {
  admin: [
    { path: "looks", title: "Looks", Shown: Looks },
    { path: "purge", title: "Purge", Shown: Retention },
  ],
} satisfies Topic;
