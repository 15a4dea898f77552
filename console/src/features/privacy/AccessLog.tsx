import { useState } from "preact/hooks";
import type { Answer } from "../../api/types";
import { useSeen, useView } from "../../api/views";
import { Time } from "../../design/Clock";
import { Field, Select } from "../../design/Field";
import { ProblemNotice } from "../../design/Form";
import { Empty, More, Panel } from "../../design/Panel";
import { local } from "../../design/time";
import { counted } from "../../design/words";
import { joined } from "../patients/words";
import { Paging } from "./Paging";

type Look = Answer<"looks">["items"][number];

const NAMED = 6;
const VIEWS: Record<string, string> = {
  patient: "opened a record",
  patients: "saw the list of patients",
  trips: "saw the trips",
  tagged: "saw the tagged patients",
  missing: "saw those looked for",
};

function deed({ view, detail }: Look): string {
  if (view === "find-patients") return `searched by ${detail}`;
  return detail ? `downloaded ${detail}` : (VIEWS[view] ?? `saw ${view}`);
}

export function AccessLog() {
  const [asked, setAsked] = useState<{ incident?: string; account?: string; patient?: string; before?: number }>({});
  const { answer, problem } = useSeen("looks", asked);
  const incidents = useView("retention", {})?.items ?? [];
  const narrow = (field: string, value: string) =>
    setAsked({ ...asked, before: undefined, [field]: value.trim() || undefined });
  const options = incidents.map(
    ({ id, mode, place, declared_at }) =>
      [id, joined(mode.toUpperCase(), place, local(declared_at).slice(0, 10))] as const,
  );
  const [incident, choose] = [
    asked.incident ?? "",
    (id: string) => setAsked({ account: asked.account, incident: id || undefined }),
  ];
  return (
    <>
      <div class="pair">
        <Select label="Incident" options={[["", "Any"], ...options]} value={incident} onChoose={choose} />
        <Field label="Account" placeholder="Any" onChange={(event) => narrow("account", event.currentTarget.value)} />
        {incident && (
          <Field
            key={incident}
            label="Alias"
            placeholder="Any"
            onChange={(event) => narrow("patient", aliasIn(event.currentTarget.value))}
          />
        )}
      </div>
      {problem && <ProblemNotice problem={problem} />}
      <Panel title="Who has seen names" flush>
        {answer?.items.length === 0 && <Empty>None{answer.next && " on this page"}.</Empty>}
        <ul class="list">
          {answer?.items.map((look) => (
            <li key={look.seq} class="row">
              <div class="grow">
                <b>{look.account}</b> {deed(look)}
                <small>
                  <Time at={look.at} /> ·{" "}
                  {joined(look.role, incidents.find(({ id }) => id === look.incident)?.place ?? look.incident)}
                </small>
                {look.whose.length > NAMED ? (
                  <More title={counted(look.whose.length, "record")}>{look.whose.join(", ")}</More>
                ) : (
                  look.whose.join(", ") || "Nobody was shown."
                )}
              </div>
            </li>
          ))}
        </ul>
      </Panel>
      <Paging next={answer?.next} before={asked.before} onTurn={(before) => setAsked({ ...asked, before })} />
    </>
  );
}

/** It goes into a URL, so what is not shaped like an alias, and may be a name, is not sent. */
const aliasIn = (typed: string): string => (!typed.trim() || /\d\s*$/.test(typed) ? typed : "none");
