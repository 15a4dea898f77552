import { Button } from "../design/Button";
import { openDialog } from "../design/Dialog";
import { type Card, contributed, type InIncident, isUnderWay } from "./feature";

interface Props<About> {
  of: Card<About>[];
  place: "lead" | "more";
  about: About;
}

export function Cards<About extends InIncident>({ of, place, about }: Props<About>) {
  return (
    <>
      {of.map((card, index) => {
        const due = (card.place ?? "more") === place && isUnderWay(card, about.incident);
        return due && <card.Shown key={index} {...about} />;
      })}
    </>
  );
}

export function Folds({ incident }: InIncident) {
  return (
    <>
      {contributed("folds")
        .filter((fold) => isUnderWay(fold, incident))
        .map(({ title, Count, Shown }) => (
          <Button
            key={title}
            kind="plain"
            onClick={() => openDialog(title, <Shown incident={incident} />, { wide: true })}
          >
            {title}
            {Count && <Count incident={incident} />}
          </Button>
        ))}
    </>
  );
}
