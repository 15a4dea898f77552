/** Finding what a dispatcher means from a few typed letters. */

const MOST_FOUND = 8;

interface Worded {
  subject: string;
  words: string;
  command: string;
}

export interface Listed<Offer extends Worded> {
  id: string;
  /** What is typed in full for this subject and no other: a hospital's id or radio id, or a unit's name. */
  names: string[];
  offer: Offer;
  /** What tells it from another of the same name. It is shown, and not searched. */
  detail?: string;
}

/** Letters and digits are separate words, so that "medic5" is "Medic 5", and a number has no leading zeros. */
function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFD")
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, "");
  return (plain.match(/\p{L}+|\p{N}+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ""));
}

/** A number is never the start of another: Medic 1 is not Medic 12. */
const begins = (start: string, word: string) => (/^\p{N}/u.test(start) ? word === start : word.startsWith(start));

const fits = (sought: string[], words: string[]) => sought.every((start) => words.some((word) => begins(start, word)));

/** Each typed word must begin some word of the offer. Whole words of a short name put it first. */
export function matching<Offer extends Worded>(listed: Listed<Offer>[], typed: string): Listed<Offer>[] {
  const sought = typed.split(/\s+/).map(wordsOf);
  const exact = ({ names }: Listed<Offer>) =>
    wordsOf(names.join(" ")).filter((word) => sought.flat().includes(word)).length;
  return listed
    .filter(({ names, offer }) => {
      const [who, what] = [wordsOf([...names, offer.subject].join(" ")), wordsOf(`${offer.words} ${offer.command}`)];
      // What is typed as one word is about one thing: "a7" is Ambulance 7, and not the arrival of Medic 7.
      return sought.every((parts) => fits(parts, who) || fits(parts, what));
    })
    .sort((a, b) => exact(b) - exact(a))
    .slice(0, MOST_FOUND);
}

const VERBS = { void: "void-entry", restore: "restore-entry", undo: "restore-entry", correct: "correct-trip" } as const;
/** Fewer letters than this are as likely to begin a hospital's name. */
const SHORTEST_VERB = 4;

/** "void walk mgh" asks to void an entry of the log, and its other words say which. */
export function aboutTheLog(typed: string) {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  for (const [verb, command] of Object.entries(VERBS)) {
    const said = words.find((word) => word.length >= SHORTEST_VERB && verb.startsWith(word));
    if (said) return { command, text: words.filter((word) => word !== said).join(" ") };
  }
  return undefined;
}
