/** Plays what the center sends: whole recordings, and a live channel a fraction of a second at a time. */
import { ask } from "../../api/ask";

const RATE = 8000;
const ASK_EVERY_MS = 300;
/** Sound comes in uneven pieces, so it is started this much later. */
const CUSHION_SECONDS = 0.8;
const MOST_BEHIND_SECONDS = 5;

const bytesOf = (base64: string) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer;

function start(context: AudioContext, buffer: AudioBuffer, at = 0): AudioBufferSourceNode {
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.start(at);
  return source;
}

/** `context` must be made in the tap itself, or a browser keeps it silent. Closing it stops the sound. */
export async function play(context: AudioContext, wav: string): Promise<void> {
  const source = start(context, await context.decodeAudioData(bytesOf(wav)));
  await new Promise((ended) => source.addEventListener("ended", ended));
}

/** Until `context` is closed. */
export async function listen(context: AudioContext, channel: string): Promise<void> {
  const isOpen = () => context.state !== "closed";
  let after: number | undefined;
  let next = 0;
  while (isOpen()) {
    const heard = await ask("radio-live", { channel, after }).catch(() => undefined);
    after = heard?.position ?? after;
    if (heard?.sound && isOpen() && next < context.currentTime + MOST_BEHIND_SECONDS) {
      const samples = Float32Array.from(new Int16Array(bytesOf(heard.sound)), (sample) => sample / 32768);
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
      buffer.copyToChannel(samples, 0);
      if (next < context.currentTime) next = context.currentTime + CUSHION_SECONDS;
      start(context, buffer, next);
      next += buffer.duration;
    }
    await new Promise((resume) => setTimeout(resume, ASK_EVERY_MS));
  }
}

export const speaker = () => new AudioContext({ sampleRate: RATE });
