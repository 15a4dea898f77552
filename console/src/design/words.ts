export const capital = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

export const counted = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : nouns}`;

/** A table of words as the options of a `Select` or `Choices`. */
export const optionsOf = <T extends string>(words: Record<T, string>) => Object.entries(words) as [T, string][];

/** A name from the API, such as `radio-off`, as words. */
export const spelled = (name: string): string =>
  capital(name.replace(/[-_]/g, " ").replace(/\b(cad|cmed|emt|ems|mdu|ndms)\b/g, (short) => short.toUpperCase()));
