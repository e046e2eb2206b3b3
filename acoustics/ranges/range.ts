// Where a finished room's figures should lie, nine times in ten. docs/ranges.md gives the reasons.
import { roundTo } from "../../base/round.ts";
import { mean, rootMeanSquare } from "../../base/statistics.ts";
import { LIMITED_FIGURES, type LimitedName } from "../parameters/limited-figures.ts";

export type Range = readonly [low: number, high: number];

/**
 * The standard deviations that make up a range, in the figure's unit. `materials` has a sign: it is the change when
 * every surface absorbs one standard deviation more. `seat` is interference, and what else differs by chance between seats.
 */
export type Spread = readonly [materials: number, seat: number, rays: number];

/** One band of a parameter, a mean of bands, or with neither its single number. */
export interface Figure {
  parameter: LimitedName;
  /** The octave's centre in Hz. */
  band: number | null;
  meanOfBands?: number[];
}

/** By parameter, and then by the band's centre in Hz. */
type Table<Value> = Partial<Record<LimitedName, Record<string, Value | null>>>;
type Singles<Value> = Partial<Record<LimitedName, Value | null>>;

/** What is known of one source at one receiver or seat. A stored pair is one. */
export interface Position {
  parameters: Table<number>;
  singleNumbers: Singles<number>;
  hallFigures?: Singles<number>;
  spreads?: Table<Spread>;
  singleNumberSpreads?: Singles<Spread>;
}

/** Nine tenths of a normal distribution lie within so many standard deviations. */
export const NINE_IN_TEN = 1.645;

/** Seats share their source, and close ones their interference, so more than these make a mean no surer. */
const MOST_INDEPENDENT_POSITIONS = 12;

const FRACTIONS: readonly LimitedName[] = ["D50", "LF", "LFC", "STI"];

/** Levels err by a difference, times and areas by a factor, and fractions by a factor on their odds. */
export function rangeAbout(parameter: LimitedName, value: number, spread: Spread): Range {
  const halfWidth = NINE_IN_TEN * Math.hypot(...spread);
  if (LIMITED_FIGURES[parameter].unit === "dB") return [value - halfWidth, value + halfWidth];
  const isFraction = FRACTIONS.includes(parameter);
  const top = isFraction ? 1 : Infinity;
  // On a bound, or so near one that a factor has no meaning, the range is cut off instead.
  const room = isFraction ? value * (1 - value) : value;
  if (halfWidth >= 2 * room) return [Math.max(0, value - halfWidth), Math.min(top, value + halfWidth)];
  const factor = Math.exp(halfWidth / room);
  if (!isFraction) return [value / factor, value * factor];
  return [value / (value + (1 - value) * factor), value / (value + (1 - value) / factor)];
}

export function figureAt(position: Position, { parameter, band, meanOfBands }: Figure): number | null {
  const bandsHz = band === null ? meanOfBands : [band];
  if (!bandsHz) return position.singleNumbers[parameter] ?? position.hallFigures?.[parameter] ?? null;
  const values = bandsHz.map((centreHz) => position.parameters[parameter]?.[centreHz] ?? null);
  return values.every((value) => value !== null) ? mean(values) : null;
}

export function spreadAt(position: Position, { parameter, band, meanOfBands }: Figure): Spread | null {
  const bandsHz = band === null ? meanOfBands : [band];
  if (!bandsHz) return position.singleNumberSpreads?.[parameter] ?? null;
  return spreadOfAll(bandsHz.map((centreHz) => position.spreads?.[parameter]?.[centreHz] ?? null));
}

/** That of the mean of several bands, or null if one has none. */
export function spreadOfAll(spreads: readonly (Spread | null)[]): Spread | null {
  return spreads.every((spread) => spread !== null) ? spreadOfMean(spreads, spreads.length) : null;
}

/** That of a mean of `count` figures, of which these are a sample. The materials' part does not average out. */
export function spreadOfMean(sample: readonly Spread[], count: number): Spread {
  const averaged = (part: number): number =>
    rootMeanSquare(sample.map((spread) => spread[part])) / Math.sqrt(Math.min(count, MOST_INDEPENDENT_POSITIONS));
  return [mean(sample.map(([materials]) => materials)), averaged(1), averaged(2)];
}

/** A figure's mean over the positions that have it. Undefined if none has, or if they were stored without ranges. */
export function meanRange(positions: readonly Position[], figure: Figure): { value: number; range: Range } | undefined {
  const values = positions.flatMap((position) => figureAt(position, figure) ?? []);
  const sample = spreadsAt(positions, figure);
  if (values.length === 0 || sample.length === 0) return undefined;
  const value = mean(values);
  return { value, range: rangeAbout(figure.parameter, value, spreadOfMean(sample, values.length)) };
}

export function spreadsAt(positions: readonly Position[], figure: Figure): Spread[] {
  return positions.map((position) => spreadAt(position, figure)).filter((spread) => spread !== null);
}

/** A dash would be taken for a sign, so a range that goes below zero is written with "to". */
export function formatRange(range: Range, decimals: number): string {
  // Rounding first turns −0.0 into 0.0.
  const [low, high] = range.map((end) => roundTo(end, decimals).toFixed(decimals));
  return Number(low) < 0 ? `${low} to ${high}` : `${low}–${high}`;
}
