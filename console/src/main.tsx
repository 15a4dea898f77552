import { render } from "preact";
import { learnCenters } from "./api/failover";
import { followAddress } from "./api/route";
import { confirmSession, keepSession } from "./api/session";
import { guardTaps } from "./design/taps";
import { applyTheme } from "./design/theme";
import { Console } from "./shell/Console";
import { install } from "./shell/install";
import { adopt } from "./slots/feature";
import "./styles.css";

// After the styles, so that a feature's own come last.
import features from "found:features";

adopt(features);
applyTheme();
guardTaps();
followAddress();
keepSession();
confirmSession();
learnCenters().catch(console.warn);
render(<Console />, document.getElementById("console") as HTMLElement);
install();
