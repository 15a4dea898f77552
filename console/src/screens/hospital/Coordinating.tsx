import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { coordinating } from "../../api/rights";
import { Tabs } from "../../design/Tabs";
import type { InIncident } from "../../slots/feature";
import { Board } from "../board/Board";

const TABS = { board: "Coordinating", own: "Your department" };

/** The base hospital's nurse has the dispatcher's board, and the department's own screen beside it. */
export function Coordinating({ incident, children }: InIncident & { children: ComponentChildren }) {
  const [tab, setTab] = useState<keyof typeof TABS>("board");
  useLayoutEffect(() => {
    coordinating.value = tab === "board";
    return () => {
      coordinating.value = false;
    };
  }, [tab]);
  return (
    <div class="stack tight coordinating">
      <Tabs tabs={TABS} shown={tab} onShow={setTab} />
      {tab === "board" ? <Board incident={incident} /> : children}
    </div>
  );
}
