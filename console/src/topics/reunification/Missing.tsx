import type { Answer, Mode } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { CommandForm, enter } from "../../entries/CommandForm";
import { LooksFields, looksOf } from "../patients/forms";
import { ageAndSex, joined } from "../patients/words";

export type Enquiry = Answer<"missing">["items"][number];

interface Props {
  incident: string;
  mode: Mode;
  onSearch: (enquiry: Enquiry) => void;
}

export function Missing({ incident, mode, onSearch }: Props) {
  const enquiries = useView("missing", { incident })?.items;
  const waiting = enquiries?.filter(({ state }) => state === "looking").length;
  const title = `${mode === "actual" ? "" : `${mode.toUpperCase()}: `}Somebody is looked for`;
  const add = (
    <Button
      kind="plain"
      icon="plus"
      onClick={() => openDialog(title, <Report incident={incident} />, { unmarked: true })}
    >
      Add somebody
    </Button>
  );
  const answer = ({ id, number }: Enquiry, state: "elsewhere" | "looking", words: string) => (
    <Button
      label={`${words}: enquiry ${number}`}
      onClick={() =>
        enter("answer-enquiry", { incident, enquiry: id, state }, `Enquiry ${number}: ${words.toLowerCase()}`)
      }
    >
      {words}
    </Button>
  );
  return (
    <Panel title="Looked for" note={enquiries && `${waiting} not yet found`} actions={add} flush>
      {enquiries?.length === 0 && <Empty>Nobody has been asked after.</Empty>}
      <ul class="list">
        {enquiries?.map((each) => (
          <li key={each.id} class="match">
            <div class="row">
              <b class="grow">
                {each.number}. {each.name ?? "No name"}
              </b>
              {each.state === "looking" ? (
                <Badge tone="warning">Not yet found</Badge>
              ) : (
                <Badge tone="good" icon="check">
                  {each.state === "found" ? "Found" : "Accounted for"}
                </Badge>
              )}
            </div>
            {each.alias && <p>{joined(each.alias, each.hospital_name ?? "at the scene")}</p>}
            <p>{joined(ageAndSex(each), each.description)}</p>
            <small>
              Asked <Age of={each.asked_at} />
              {each.asked_by && ` by ${each.asked_by}`}
            </small>
            <div class="row">
              {each.state === "looking" ? (
                <>
                  <Button label={`Look for enquiry ${each.number}`} onClick={() => onSearch(each)}>
                    Look for
                  </Button>
                  {answer(each, "elsewhere", "Accounted for")}
                </>
              ) : (
                answer(each, "looking", "Open again")
              )}
            </div>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Report({ incident }: { incident: string }) {
  return (
    <CommandForm
      command="report-missing"
      action="Add to the list"
      entry={(filled) => [
        { incident, asked_by: filled.text("asked_by"), ...looksOf(filled) },
        "Added to those looked for",
      ]}
    >
      <LooksFields />
      <Field label="Who is asking" name="asked_by" maxLength={2000} hint="And how to reach them" />
    </CommandForm>
  );
}
