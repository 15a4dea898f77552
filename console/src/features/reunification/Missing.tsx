import type { Answer, Fields, Mode } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import type { Filled } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { useChime } from "../../design/sound";
import { CommandForm, enter } from "../../forms/CommandForm";
import { LooksFields, looksOf } from "../patients/forms";
import { ageAndSex, Identity, joined } from "../patients/words";

export type Inquiry = Answer<"missing">["items"][number];

interface Props {
  incident: string;
  mode: Mode;
  onSearch: (enquiry: Inquiry) => void;
}

const marked = (mode: Mode, title: string) => (mode === "actual" ? title : `${mode.toUpperCase()}: ${title}`);

export function Missing(props: Props) {
  const { incident, mode } = props;
  const inquiries = useView("missing", { incident })?.items;
  const waiting = inquiries?.filter(({ state }) => state === "looking").length;
  useChime((inquiries ?? []).filter(({ doubt }) => doubt).map(({ id, doubt }) => `${id} ${doubt}`));
  const report = () =>
    openDialog(marked(mode, "Somebody is looked for"), <Report incident={incident} />, { unmarked: true });
  const add = (
    <Button kind="plain" icon="plus" onClick={report}>
      Add somebody
    </Button>
  );
  return (
    <Panel title="Looked for" note={inquiries && `${waiting} not yet found`} actions={add} flush>
      {inquiries?.length === 0 && <Empty>Nobody has been asked after.</Empty>}
      <ul class="list">
        {inquiries?.map((each) => (
          <Card key={each.id} enquiry={each} {...props} />
        ))}
      </ul>
    </Panel>
  );
}

function Card({ enquiry, incident, mode, onSearch }: Props & { enquiry: Inquiry }) {
  const { id, number, state, doubt, patient } = enquiry;
  const answer = (words: string, fields: Omit<Fields<"answer-enquiry">, "incident" | "enquiry">) => (
    <Button
      label={`${words}: enquiry ${number}`}
      onClick={() =>
        enter("answer-enquiry", { incident, enquiry: id, ...fields }, `Inquiry ${number}: ${words.toLowerCase()}`)
      }
    >
      {words}
    </Button>
  );
  const correct = () =>
    openDialog(marked(mode, `Correct inquiry ${number}`), <Correct incident={incident} enquiry={enquiry} />, {
      unmarked: true,
    });
  return (
    <li class="match">
      <div class="row">
        <b class="grow">
          {number}. {enquiry.name ?? "No name"}
        </b>
        <State enquiry={enquiry} />
      </div>
      <p>{joined(ageAndSex(enquiry), enquiry.description)}</p>
      {enquiry.identity && (
        <p>
          Matched to <b>{joined(enquiry.patient_name, enquiry.alias, enquiry.hospital_name ?? "at the scene")}</b>{" "}
          <Identity of={enquiry.identity} />
        </p>
      )}
      {doubt && <Notice tone="warning">{doubt} Check with the hospital, and with whoever was told.</Notice>}
      <small>
        Asked <Age of={enquiry.asked_at} />
        {enquiry.asked_by && ` by ${enquiry.asked_by}`}
      </small>
      <div class="row">
        {doubt && answer("It is not them", { state: "looking" })}
        {doubt && answer("I checked, and it is them", { patient, checked: true })}
        {state === "looking" && !doubt && (
          <>
            <Button label={`Look for inquiry ${number}`} onClick={() => onSearch(enquiry)}>
              Look for
            </Button>
            {answer("Accounted for", { state: "elsewhere" })}
            {answer("Withdraw", { state: "withdrawn" })}
          </>
        )}
        {state !== "looking" && answer("Open again", { state: "looking" })}
        <Button kind="plain" label={`Correct inquiry ${number}`} onClick={correct}>
          Correct
        </Button>
      </div>
    </li>
  );
}

function State({ enquiry: { state, doubt } }: { enquiry: Inquiry }) {
  if (doubt) return <Badge tone="danger">Match in doubt</Badge>;
  if (state === "looking") return <Badge tone="warning">Not yet found</Badge>;
  if (state === "withdrawn") return <Badge>Withdrawn</Badge>;
  return (
    <Badge tone="good" icon="check">
      {state === "found" ? "Found" : "Accounted for"}
    </Badge>
  );
}

const asked = (filled: Filled) => ({ asked_by: filled.text("asked_by"), ...looksOf(filled) });

function AskedFields({ first }: { first?: Inquiry }) {
  return (
    <>
      <LooksFields first={first} />
      <Field
        label="Who is asking"
        name="asked_by"
        maxLength={2000}
        hint="And how to reach them"
        defaultValue={first?.asked_by ?? ""}
      />
    </>
  );
}

function Report({ incident }: { incident: string }) {
  return (
    <CommandForm
      command="report-missing"
      action="Add to the list"
      entry={(filled) => [{ incident, ...asked(filled) }, "Added to those looked for"]}
    >
      <AskedFields />
    </CommandForm>
  );
}

function Correct({ incident, enquiry }: { incident: string; enquiry: Inquiry }) {
  return (
    <CommandForm
      command="correct-enquiry"
      action="Save the correction"
      untimed
      entry={(filled) => [{ incident, enquiry: enquiry.id, ...asked(filled) }, `Inquiry ${enquiry.number} corrected`]}
    >
      <AskedFields first={enquiry} />
    </CommandForm>
  );
}
