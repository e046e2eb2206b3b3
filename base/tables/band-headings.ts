/** A heading taken apart. "Absorption at 1 kHz" has the words "absorption" and "at", and 1000 Hz. */
export interface BandHeading {
  words: string[];
  frequencyHz: number | undefined;
}

/** Such as 125, 31,5 Hz, 1.25 kHz and 4k; or with grouped thousands, as in 1,000 and 1 250. */
const FREQUENCY =
  /(?:(?<thousands>(?:20|1\d|[1-9])[.,\s'_]\d{3})(?!\d|[\s_]*k)|(?<digits>\d+(?:[.,]\d+)?))[\s_]*(?<unit>khz|hz|k(?!\p{L}))?/gu;

export function splitHeading(heading: string): BandHeading {
  // A spreadsheet may show 1000 as 1.00E+03.
  const text = heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^\d(\.\d+)?e\+\d\d?$/, (number) => `${Number(number)}`);
  const matches = [...text.matchAll(FREQUENCY)];
  const match = matches.findLast(({ groups }) => groups?.unit) ?? matches.at(-1);
  const wordsOf = (rest: string): string[] => rest.match(/[\p{L}\p{N}]+/gu) ?? [];
  if (!match) return { words: wordsOf(text), frequencyHz: undefined };
  const { thousands, digits, unit } = match.groups ?? {};
  const number = Number(thousands?.replace(/\D/, "") ?? digits.replace(",", "."));
  return {
    words: wordsOf(`${text.slice(0, match.index)} ${text.slice(match.index + match[0].length)}`),
    frequencyHz: unit?.startsWith("k") ? Math.round(number * 1000) : number,
  };
}

export function isBareBand(heading: string): boolean {
  const { words, frequencyHz = 0 } = splitHeading(heading);
  return words.length === 0 && frequencyHz >= 20;
}

/**
 * Datasheets name a quantity once for a run of bands: in the run's first heading, as in "Absorption 125, 250, 500", or
 * in a cell above it. This gives every heading of the run that name.
 */
export function spellOutBands(headings: readonly string[], above: readonly string[]): string[] {
  let quantity = "";
  return headings.map((heading, index) => {
    if (isBareBand(heading)) {
      if (above[index]) quantity = above[index];
      return `${quantity} ${heading}`.trim();
    }
    const { words, frequencyHz = 0 } = splitHeading(heading);
    quantity = frequencyHz >= 20 ? [...words, ...(heading.includes("%") ? ["%"] : [])].join(" ") : "";
    return heading;
  });
}
