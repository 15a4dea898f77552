import { Button } from "./Button";
import { Notice } from "./Notice";
import { chime, useSpeaker } from "./sound";

export function Muted() {
  if (!useSpeaker()) return null;
  return (
    <Notice tone="warning" icon="muted" action={<Button onClick={chime}>Turn sound on</Button>}>
      <b>The browser has muted this screen.</b> An alert makes no sound until the page is touched.
    </Notice>
  );
}
