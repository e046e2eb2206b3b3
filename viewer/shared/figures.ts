import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { type Range, type RoomUse, USES, type Use } from "../../acoustics/findings/uses.ts";
import { justNoticeableDifference, PARAMETERS } from "../../acoustics/parameters/names.ts";
import { formatRange as formatEnds, type Range as LikelyRange } from "../../acoustics/ranges/range.ts";
import { LIMITED_FIGURES } from "../../acoustics/targets/limit.ts";
import type { PairResult, SingleNumbers } from "../../pipeline/formats/pair-result.ts";
import { formatNumber, formatSigned } from "./format.ts";

export type FigureName = keyof typeof PARAMETERS;

/** The parameters, and the other figures that a target may limit. */
export const FIGURES = { ...LIMITED_FIGURES, ...PARAMETERS };

export type ShownName = keyof typeof FIGURES;

/** Only these have a just-noticeable difference. */
export function isParameter(name: ShownName): name is FigureName {
  return name in PARAMETERS;
}

/** A parameter's value for one pair, with its standard error where it has one. */
export interface Figure {
  value: number | null;
  error: number | null;
  /** Where the finished room should lie, nine times in ten. */
  range?: LikelyRange | null;
  /** Why there is no value. */
  reason?: string;
}

export const HEADLINES: [keyof SingleNumbers, string][] = [
  ["T30", "Reverberation"],
  ["C80", "Clarity"],
  ["G", "Strength"],
  ["STI", "Speech"],
];

export const MAIN_FIGURES: (keyof SingleNumbers)[] = ["T30", "EDT", "C80", "D50", "G", "LF", "STI"];

type Loose<Value> = Partial<Record<ShownName, Value>>;

/** The single number: for most parameters, the mean of 500 and 1000 Hz. */
export function singleFigure(pair: PairResult, name: FigureName): Figure {
  const value = (pair.singleNumbers as Loose<number | null>)[name] ?? null;
  const error = (pair.singleNumberErrors as Loose<number | null>)[name] ?? null;
  const range = (pair.singleNumberRanges as Loose<LikelyRange | null> | undefined)?.[name];
  if (value !== null) return { value, error, range };
  const reason = name === "STI" ? pair.reasons.STI : Object.values(pair.reasons[name] ?? {})[0];
  return { value, error, reason };
}

export function bandFigures(pair: PairResult, name: Exclude<FigureName, "STI">): Figure[] {
  const errors = (pair.standardErrors as Loose<Record<string, number | null>>)[name];
  const ranges = (pair.ranges as Loose<Record<string, LikelyRange | null>> | undefined)?.[name];
  return BAND_CENTRES_HZ.map((centreHz) => ({
    value: pair.parameters[name]?.[centreHz] ?? null,
    error: errors?.[centreHz] ?? null,
    range: ranges?.[centreHz],
    reason: pair.reasons[name]?.[centreHz],
  }));
}

export function recommendedRange(use: RoomUse | undefined, name: ShownName): Range | undefined {
  return use && ((USES[use] as Use).ranges as Loose<Range>)[name];
}

/** Such as "2.05 s". */
export function formatFigure(name: ShownName, value: number | null): string {
  const { decimals, unit } = FIGURES[name];
  return value === null || unit === "" ? formatNumber(value, decimals) : `${formatNumber(value, decimals)} ${unit}`;
}

/** Such as "1.65–2.44", or the value alone if it has no range. */
export function formatLikely(name: ShownName, { value, range }: Pick<Figure, "value" | "range">): string {
  const { decimals } = FIGURES[name];
  return range ? formatEnds(range, decimals).replaceAll("-", "−") : formatNumber(value, decimals);
}

/** The ends of a figure's bar in a plot: its range, or else one standard error either way. */
export function barOf(value: number, { range, error }: Partial<Figure>): LikelyRange {
  return range ?? [value - (error ?? 0), value + (error ?? 0)];
}

/** Such as "−0.42 s". */
export function formatDifference(name: ShownName, difference: number | null): string {
  const { decimals, unit } = FIGURES[name];
  return `${formatSigned(difference, decimals)} ${difference === null ? "" : unit}`.trim();
}

/** Such as "± 0.02". It is rounded up, so that no figure seems exact. */
export function formatError(name: ShownName, error: number | null): string {
  const { decimals } = FIGURES[name];
  return error === null ? "" : `± ${formatNumber(Math.ceil(error * 10 ** decimals) / 10 ** decimals, decimals)}`;
}

/** Such as "1.8 to 2.2 s" or "at least 0.6". */
export function formatRange(name: ShownName, { min, max }: Range): string {
  const ends = min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `${min} to ${max}`;
  return `${ends} ${FIGURES[name].unit}`.trim().replaceAll("-", "−");
}

/** The least span of an axis or a colour scale, so that differences that nobody hears do not look large. */
export function leastSpan(name: ShownName, values: readonly number[]): number {
  const largest = values.reduce((most, value) => Math.max(most, value), 0.4);
  return isParameter(name) ? 4 * (justNoticeableDifference(name, largest) ?? 1) : 0.2 * largest;
}

/** Such as "T30 (s)". */
export function axisTitle(name: ShownName): string {
  return FIGURES[name].unit ? `${name} (${FIGURES[name].unit})` : name;
}
