import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Problem, problemOf } from "../../api/problem";
import type { Answer } from "../../api/types";
import { Time } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { ProblemNotice } from "../../design/Form";
import { Empty } from "../../design/Panel";
import { Secret } from "../../design/Secret";

export function openLink(incident: string, to?: { hospital: string; name: string }): void {
  openDialog(`Link for ${to?.name ?? "a crew"}`, <ShareLink incident={incident} hospital={to?.hospital} />);
}

function ShareLink({ incident, hospital }: { incident: string; hospital?: string }) {
  const [link, setLink] = useState<Answer<"create-link">>();
  const [problem, setProblem] = useState<Problem>();
  useEffect(() => {
    ask("create-link", { incident, hospital }).then(setLink, (error) => setProblem(problemOf(error)));
  }, [incident, hospital]);
  if (problem) return <ProblemNotice problem={problem} />;
  if (!link) return <Empty>Making the link…</Empty>;
  return (
    <>
      <img class="qr" src={link.qr} alt="The link as a QR code" />
      <p>
        It opens {hospital ? "this hospital's" : "the scene's"} screen for this incident alone, with no sign-in and no
        names, until <Time at={link.expires_at} />.
      </p>
      <Secret label="Link" value={link.url} />
    </>
  );
}
