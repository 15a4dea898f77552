import { render } from "preact";
import { learnCenters } from "./api/failover";
import { confirmSession, keepSession } from "./api/session";
import { guardTaps } from "./design/taps";
import { applyTheme } from "./design/theme";
import { adopt } from "./procedures/topic";
import { Console } from "./shell/Console";
import { install } from "./shell/install";
import { followAddress } from "./shell/route";
import "./styles.css";

// After the styles, so that a topic's own come last.
import topics from "found:topics";

adopt(topics);
applyTheme();
guardTaps();
followAddress();
keepSession();
confirmSession();
learnCenters().catch(console.warn);
render(<Console />, document.getElementById("console") as HTMLElement);
install();
