import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { now } from "../../api/clock";
import type { Answer } from "../../api/types";
import { Button } from "../../design/Button";
import { Age, Time } from "../../design/Clock";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Field, Flag } from "../../design/Field";
import { type Filled, Form } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Triage } from "../../design/Triage";
import { CommandForm, enter } from "../../forms/CommandForm";
import { ModeBadge } from "../../incident/Mode";
import { LooksFields, looksOf } from "../patients/forms";
import { ageAndSex, Identity, joined, whereabouts } from "../patients/words";
import type { Inquiry } from "./Missing";

type Matches = Answer<"find-patients">;

interface Props {
  incident: string;
  /** Whom the search is for, if it began in the list. */
  inquiry?: Inquiry;
  /** It changes with each purge of any incident, after which the answers may hold names that are gone. */
  purges: string;
  onDone: () => void;
  /** What stands under the answers. */
  children: ComponentChildren;
}

/** A search is made only when it is asked for, since each one is logged. */
export function Finder({ incident, inquiry, purges, onDone, children }: Props) {
  const [answer, setFound] = useState<Matches & { at: number; purges: string; name?: string }>();
  const found = answer?.purges === purges ? answer : undefined;
  const box = useRef<HTMLDivElement>(null);
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (inquiry) box.current?.querySelector("form")?.requestSubmit();
  }, [inquiry]);
  useEffect(() => results.current?.scrollIntoView({ block: "nearest" }), [found]);
  const search = async (filled: Filled) => {
    setFound(undefined);
    const within = filled.all("everywhere").length ? undefined : incident;
    const matches = await ask("find-patients", { incident: within, tag: filled.text("tag"), ...looksOf(filled) });
    setFound({ ...matches, at: now(), purges, name: filled.text("name") });
  };
  const settle = async ({ id, number, name }: Inquiry, match: Matches["items"][number]) => {
    const fields = { incident, enquiry: id, patient: match.id };
    const summary = `Inquiry ${number} is matched to ${match.aliases[0]}`;
    if (!found?.name || found.name === name) return enter("answer-enquiry", fields, summary).then(onDone);
    const matched = () => {
      closeDialog();
      onDone();
    };
    openDialog(
      "You searched for another name",
      <CommandForm
        command="answer-enquiry"
        action="Match them"
        untimed
        entry={() => [fields, summary]}
        onDone={matched}
      >
        <p>
          Inquiry {number} asks for <b>{name ?? "somebody with no name given"}</b>. This patient is{" "}
          <b>{joined(match.name, match.aliases[0])}</b>.
        </p>
      </CommandForm>,
      { unmarked: true },
    );
  };
  return (
    <div class="reunification" ref={box}>
      <Panel title="Find a patient" note="Give whatever is known. Each search is logged.">
        {inquiry && (
          <Notice action={<Button onClick={onDone}>New search</Button>}>
            Looking for {joined(`inquiry ${inquiry.number}`, inquiry.name)}.
          </Notice>
        )}
        <Form action="Search" onSubmit={search}>
          <LooksFields first={inquiry} />
          <Field label="Tag or alias" name="tag" maxLength={200} />
          <Flag label="Search every actual incident" name="everywhere" />
        </Form>
      </Panel>
      <div class="stack">
        {answer && !found && <Notice>An incident's names were purged, so these answers are gone. Search again.</Notice>}
        {found && (
          <div class="answers" ref={results}>
            <Panel title="Who might fit" note={<Age of={found.at} />} flush>
              {!found.items.length && <Empty>Nobody fits yet. Try fewer words, or age and sex alone.</Empty>}
              <ul class="list">
                {found.items.map((match) => (
                  <li key={match.incident + match.id} class="match">
                    <div class="row">
                      <Triage category={match.category} />
                      <b class="grow">{joined(match.name, match.aliases[0])}</b>
                      <Identity of={match.identity} />
                    </div>
                    <p>
                      <b>{whereabouts(match, match.hospital_name ?? "")}</b>
                      {match.phone && ` · ${match.phone}`}
                    </p>
                    <p>{joined(ageAndSex(match), match.description, ...match.tags.map((tag) => `Tag ${tag}`))}</p>
                    {match.other_names.length > 0 && <p>Earlier thought to be {match.other_names.join(", ")}</p>}
                    {(match.incident !== incident || match.mode !== "actual") && (
                      <p>
                        <ModeBadge mode={match.mode} /> {match.place}, <Time at={match.declared_at} />
                      </p>
                    )}
                    <small>{match.reasons.join(". ")}.</small>
                    {inquiry && match.incident === incident && (
                      <div>
                        <Button label={`This is them: ${match.aliases[0]}`} onClick={() => settle(inquiry, match)}>
                          This is them
                        </Button>
                      </div>
                    )}
                  </li>
                ))}
              </ul>
              {found.more && <Empty>Others fit too. Narrow the search.</Empty>}
            </Panel>
          </div>
        )}
        {children}
      </div>
    </div>
  );
}
