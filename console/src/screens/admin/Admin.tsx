import { Tabs } from "../../design/Tabs";
import { go, route } from "../../shell/route";
import type { Situation } from "../../shell/situation";
import { Accounts } from "./Accounts";
import { RegionFile } from "./RegionFile";

export function Admin({ account, region }: Situation) {
  const shown = route.value[0] === "region" ? "region" : "accounts";
  return (
    <div class="page stack">
      <div class="row">
        <h1 class="grow">Administration</h1>
        <Tabs tabs={{ accounts: "Accounts", region: "Region" }} shown={shown} onShow={go} />
      </div>
      {shown === "region" ? <RegionFile /> : <Accounts own={account.name} region={region} />}
    </div>
  );
}
