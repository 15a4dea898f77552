import { useEffect, useState } from "preact/hooks";
import { type Problem, problemOf } from "../../api/problem";
import { ProblemNotice } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { timeOfDay } from "../../design/time";
import { VoidForm } from "../../forms/Void";
import { wholeTimeline } from "../../incident/log";
import type { Given } from "../../slots/feature";

/** A matter gives an entry's id, and nobody should void what they have not read. */
export function Named({ given }: { given: Given }) {
  const [{ incident, because }, entry] = [given, `${given.entry}`];
  const [found, setFound] = useState<{ words?: string; problem?: Problem }>();
  useEffect(() => {
    wholeTimeline(incident).then(
      (lines) => {
        const line = lines.find(({ id }) => id === entry);
        setFound({ words: line && `${timeOfDay(line.at)} ${line.text}` });
      },
      (error) => setFound({ problem: problemOf(error) }),
    );
  }, [incident, entry]);
  if (found?.problem) return <ProblemNotice problem={found.problem} />;
  if (!found?.words) return <Empty>{found ? "That entry is not in this log." : "Waiting for the center…"}</Empty>;
  return (
    <>
      {because && <Notice tone="warning">{because}</Notice>}
      <VoidForm incident={incident} entry={entry} words={found.words} />
    </>
  );
}
