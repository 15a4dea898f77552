/** Something that can be entered, ready to open. The entry bar, the dialogs and "Needs doing now" all list these. */
import type { ComponentChildren } from "preact";
import type { CommandName } from "../api/types";
import { Button } from "../design/Button";
import { openDialog } from "../design/Dialog";
import { type Given, wordsOf } from "../slots/feature";
import { openCommand } from "./commands";

export interface Offer {
  command: CommandName;
  /** The hospital's or unit's name. */
  subject: string;
  words: string;
  open: () => void;
}

export const offering =
  (incident: string, subject: string) => (command: CommandName, words: string, form: ComponentChildren) => ({
    command,
    subject,
    words,
    open: () => openDialog(subject ? `${subject}: ${words.toLowerCase()}` : words, form, { incident }),
  });

export const commandOffer = (command: CommandName, given: Given, subject = ""): Offer => ({
  command,
  subject,
  words: wordsOf(command),
  open: () => openCommand(command, given, subject),
});

export function Offers({ offers }: { offers: Offer[] }) {
  return (
    <div class="pair offers">
      {offers.map(({ command, words, open }) => (
        <Button key={command} onClick={open}>
          {words}
        </Button>
      ))}
    </div>
  );
}
