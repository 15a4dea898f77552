import type { Topic } from "../../procedures/topic";
import { Checklist, DutiesDue, SupportForm } from "./Checklist";
import { ContactAsk, Messages, MessagesOpen } from "./Messages";

export default {
  folds: [
    {
      view: "duties",
      title: "Checklist",
      Count: DutiesDue,
      Shown: ({ incident }) => <Checklist incident={incident.id} />,
    },
    {
      view: "notices",
      title: "Messages",
      Count: MessagesOpen,
      Shown: ({ incident }) => <Messages incident={incident.id} />,
    },
  ],
  wall: [{ place: "lead", Shown: ContactAsk }],
  commands: {
    "request-support": { words: "Ask for support", Form: SupportForm },
    "record-duty": { words: "Checklist", wide: true, Form: ({ given }) => <Checklist incident={given.incident} /> },
    "acknowledge-notices": {
      words: "Messages",
      wide: true,
      Form: ({ given }) => <Messages incident={given.incident} />,
    },
  },
} satisfies Topic;
