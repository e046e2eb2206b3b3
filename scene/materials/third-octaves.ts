import { splitHeading } from "../../base/tables/band-headings.ts";

/** Nominal centres (ISO 266). Each three make an octave, from 31.5 Hz to 16 kHz. */
export const THIRD_CENTRES_HZ: readonly number[] = [
  25, 31.5, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000,
  5000, 6300, 8000, 10000, 12500, 16000, 20000,
];

/** The centre of the octave that holds a third-octave band. */
export function octaveOfThird(centreHz: number): number {
  return THIRD_CENTRES_HZ[3 * Math.floor(THIRD_CENTRES_HZ.indexOf(centreHz) / 3) + 1];
}

/** Whether these are a run of third-octave bands. One alone among octaves, such as 50 for 500, is taken for a slip. */
export function areThirds(centresHz: readonly number[]): boolean {
  const indices = new Set(centresHz.map((centreHz) => THIRD_CENTRES_HZ.indexOf(centreHz)));
  const between = [...indices].filter((index) => index % 3 !== 1);
  const hasNeighbour = (index: number): boolean => indices.has(index - 1) || indices.has(index + 1);
  return !indices.has(-1) && between.length > 0 && between.every(hasNeighbour);
}

/** The frequency that "125", "1.25 kHz" or "4k" names, or NaN. */
export function frequencyOf(label: string): number {
  const { words, frequencyHz } = splitHeading(label);
  return words.length === 0 && frequencyHz !== undefined && !label.includes("-") ? frequencyHz : Number.NaN;
}

/** A table by octave, with `combine` of each three thirds. Undefined if `table` is not by third-octave. */
export function combineThirds(
  table: Readonly<Record<string, number>>,
  combine: (values: number[]) => number,
): Record<string, number> | undefined {
  const centresHz = Object.keys(table).map(frequencyOf);
  if (!areThirds(centresHz) || new Set(centresHz).size < centresHz.length) return undefined;
  const values = Object.values(table);
  const within = (octaveHz: number): number[] => values.filter((_, at) => octaveOfThird(centresHz[at]) === octaveHz);
  return Object.fromEntries(centresHz.map(octaveOfThird).map((octaveHz) => [octaveHz, combine(within(octaveHz))]));
}
