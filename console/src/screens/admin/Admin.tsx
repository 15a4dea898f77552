import { Tabs } from "../../design/Tabs";
import { contributed } from "../../procedures/topic";
import { go, route } from "../../shell/route";
import type { Situation } from "../../shell/situation";
import { Accounts } from "./Accounts";
import { RegionFile } from "./RegionFile";

const OWN = [
  {
    path: "accounts",
    title: "Accounts",
    Shown: ({ account, region }: Situation) => <Accounts own={account.name} region={region} />,
  },
  { path: "region", title: "Region", Shown: (_: Situation) => <RegionFile /> },
] as const;

export function Admin(situation: Situation) {
  const tabs = [...OWN, ...contributed("admin")];
  const { path, Shown } = tabs.find((tab) => tab.path === route.value[0]) ?? OWN[0];
  return (
    <div class="page stack">
      <div class="row">
        <h1 class="grow">Administration</h1>
        <Tabs tabs={Object.fromEntries(tabs.map((tab) => [tab.path, tab.title]))} shown={path} onShow={go} />
      </div>
      <Shown {...situation} />
    </div>
  );
}
