import { Generated } from "../../procedures/Generated";
import type { Topic } from "../../procedures/topic";

const TRANSFER = { hospital: "From", records_aboard: "Medical records go with them" };

export default {
  commands: {
    "record-transfer": {
      words: "Transfer out",
      about: "hospital",
      always: ["hospital"],
      Form: ({ given }) => (
        <Generated command="record-transfer" given={given} labels={TRANSFER} action="Record the transfer" />
      ),
    },
    "acknowledge-inbound": { words: "Hospital knows" },
    "report-en-route": { words: "Brief report" },
  },
} satisfies Topic;
