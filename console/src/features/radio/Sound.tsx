import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { problemOf } from "../../api/problem";
import { Button } from "../../design/Button";
import { listen, play, speaker } from "./playing";

/** A switch that runs `work` with a speaker of its own, which falls silent when it is switched off or leaves. */
function useSpeaker(work: (context: AudioContext) => Promise<void>): [boolean, () => void] {
  const [context, setContext] = useState<AudioContext>();
  useEffect(() => {
    if (!context) return;
    work(context).finally(() => setContext((now) => (now === context ? undefined : now)));
    return () => void context.close();
  }, [context]);
  return [Boolean(context), () => setContext(context ? undefined : speaker())];
}

export function Listen({ channel }: { channel: string }) {
  const [on, toggle] = useSpeaker((context) => listen(context, channel));
  const words = on ? "Stop listening" : "Listen";
  return (
    <Button icon={on ? "muted" : "bell"} label={`${words} to ${channel}`} onClick={toggle}>
      {words}
    </Button>
  );
}

/** `entry` is the id of a `radio.sent` or `radio.heard` event. */
export function Play({ incident, entry, of }: { incident: string; entry: string; of: string }) {
  const [note, setNote] = useState("");
  const [on, toggle] = useSpeaker(async (context) => {
    try {
      const { wav, transcript } = await ask("radio-recording", { incident, entry });
      setNote(transcript ? `Recognized, perhaps wrongly, as: ${transcript}` : "");
      await play(context, wav);
    } catch (error) {
      if (context.state !== "closed") setNote(problemOf(error).detail);
    }
  });
  const words = on ? "Stop" : "Play";
  return (
    <>
      <Button label={`${words}: ${of}`} onClick={toggle}>
        {words}
      </Button>
      {note && <small class="radio-note">{note}</small>}
    </>
  );
}
