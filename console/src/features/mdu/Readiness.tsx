import { Button } from "../../design/Button";
import { More } from "../../design/Panel";
import { enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";
import { useHospitalNames } from "../../incident/hospitals";

const MINUTES = [5, 10, 15, 20, 30, 45];

interface Props {
  incident: string;
  hospital: string;
  onDone?: () => void;
}

/** Column II: the usual answers take one tap. */
export function Readiness({ incident, hospital, onDone }: Props) {
  const name = useHospitalNames()(hospital);
  const say = (answer: { minutes: number } | { unable: true }, words: string) => {
    onDone?.();
    return enter("report-mdu", { incident, hospital, ...answer }, `${name}: ${words}`);
  };
  return (
    <>
      <div class="quick">
        {MINUTES.map((minutes) => (
          <Button key={minutes} kind="primary" large onClick={() => say({ minutes }, `ready in ${minutes} min`)}>
            {minutes} min
          </Button>
        ))}
      </div>
      <Button large onClick={() => say({ unable: true }, "NEG")}>
        NEG: cannot activate
      </Button>
      <More title="Another time, or a note">
        <Generated command="report-mdu" given={{ incident, hospital }} labels={{ unable: "NEG" }} action="Send" />
      </More>
    </>
  );
}
