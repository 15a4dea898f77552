/** What can be done about a line of the log. */
import type { TimelineEntry } from "../../api/types";
import { useView } from "../../api/views";
import { openDialog } from "../../design/Dialog";
import { Empty } from "../../design/Panel";
import type { Offer } from "../../forms/offers";
import { openVoid, RestoreForm } from "../../forms/Void";
import { CorrectionForm } from "../trips/forms";

export function logOffers(incident: string, line: TimelineEntry): Offer[] {
  const { id, text: subject, trip } = line;
  const correct = () => openDialog("Correct a trip", <Correction incident={incident} id={trip} />, { incident });
  const restore = () =>
    openDialog("Restore an entry", <RestoreForm incident={incident} entry={id} words={subject} />, { incident });
  const offers: (Offer | false)[] = [
    line.may_correct && { command: "correct-trip", subject, words: "Correct", open: correct },
    line.may_void && { command: "void-entry", subject, words: "Void", open: () => openVoid(incident, id, subject) },
    line.may_restore && { command: "restore-entry", subject, words: "Restore", open: restore },
  ];
  return offers.filter((each) => each !== false);
}

function Correction({ incident, id }: { incident: string; id: string | null }) {
  const trips = useView("trips", { incident })?.items;
  const trip = trips?.find((each) => each.id === id);
  if (!trip) return <Empty>{trips ? "This trip has been voided." : "Waiting for the center…"}</Empty>;
  return <CorrectionForm incident={incident} trip={trip} />;
}
