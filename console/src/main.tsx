import { render } from "preact";
import { learnCentres } from "./api/failover";
import { confirmSession, keepSession } from "./api/session";
import { applyTheme } from "./design/theme";
import { Console } from "./shell/Console";
import { install } from "./shell/install";
import { followAddress } from "./shell/route";
import "./styles.css";

applyTheme();
followAddress();
keepSession();
confirmSession();
learnCentres().catch(console.warn);
render(<Console />, document.getElementById("console") as HTMLElement);
install();
