import { go, route } from "../../api/route";
import { Tabs } from "../../design/Tabs";
import { contributed } from "../../slots/feature";
import type { ScreenContext } from "../../slots/screen";
import { Accounts } from "./Accounts";
import { RegionFile } from "./RegionFile";

const OWN = [
  {
    path: "accounts",
    title: "Accounts",
    Shown: ({ account, region }: ScreenContext) => <Accounts own={account.name} region={region} />,
  },
  { path: "region", title: "Region", Shown: (_: ScreenContext) => <RegionFile /> },
] as const;

export function Admin(context: ScreenContext) {
  const tabs = [...OWN, ...contributed("admin")];
  const { path, Shown } = tabs.find((tab) => tab.path === route.value[0]) ?? OWN[0];
  return (
    <div class="page stack">
      <div class="row">
        <h1 class="grow">Administration</h1>
        <Tabs tabs={Object.fromEntries(tabs.map((tab) => [tab.path, tab.title]))} shown={path} onShow={go} />
      </div>
      <Shown {...context} />
    </div>
  );
}
