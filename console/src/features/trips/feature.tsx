import { Generated } from "../../forms/Generated";
import type { Feature } from "../../slots/feature";
import { Register } from "../patients/forms";

const TRANSFER = { hospital: "From", records_aboard: "Medical records go with them" };

export default {
  commands: {
    "record-transfer": {
      words: "Transfer out",

      Form: ({ given }) => (
        <Generated command="record-transfer" given={given} labels={TRANSFER} action="Record the transfer" />
      ),
    },
    "register-walk-in": { words: "Register a walk-in", Form: Register },
    "acknowledge-inbound": { words: "Hospital knows" },
    "relay-inbound": { words: "Relay again" },
    "report-en-route": { words: "Brief report" },
  },
} satisfies Feature;
