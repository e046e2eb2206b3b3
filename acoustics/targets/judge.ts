import { mean } from "../../base/statistics.ts";
import {
  figureAt,
  meanRange,
  type Position,
  type Range,
  rangeAbout,
  spreadAt,
  spreadOfMean,
  spreadsAt,
} from "../ranges/range.ts";
import type { Limit } from "./limit.ts";

export { figureAt };

export type JudgedPosition = Position;

export interface JudgedRoom {
  /** The positions whose mean stands for the room. */
  positions: readonly JudgedPosition[];
  /** Others, which count only towards a limit on every seat. */
  seats?: readonly JudgedPosition[];
  /** A/V in 1/m, by the band's centre in Hz. */
  absorptionPerVolume?: Record<string, number | null>;
  /** Its standard deviation, likewise. */
  absorptionPerVolumeDeviation?: Record<string, number>;
}

export const VERDICTS = ["met", "missed", "too close to call"] as const;

export type Verdict = (typeof VERDICTS)[number];

export interface Compliance extends Limit {
  /** The mean over the positions, or for `everySeat` the one that is nearest to failing. Null if none has a value. */
  value: number | null;
  /** Whether the value is within the limit. Null if there is no value or no limit. */
  passes: boolean | null;
  /** Where the finished room's value should lie, nine times in ten. Null for a figure that has no range. */
  range?: Range | null;
  /** Met if the whole range is within the limit, and missed if none of it is. Null where `passes` is. */
  verdict?: Verdict | null;
}

/** Holds a room's figures against each limit. Nothing is rounded first. */
export function judge(limits: readonly Limit[], room: JudgedRoom): Compliance[] {
  return limits.map((limit) => {
    const { value, range = null } = judgedValue(limit, room) ?? { value: null };
    if (value === null || (limit.min === null && limit.max === null)) {
      return { ...limit, value, passes: null, range, verdict: null };
    }
    const verdict = verdictOn(limit, range ?? [value, value]);
    return { ...limit, value, passes: excessOver(limit, value) <= 0, range, verdict };
  });
}

function verdictOn(limit: Limit, [low, high]: Range): Verdict {
  if (low > (limit.max ?? Infinity) || high < (limit.min ?? -Infinity)) return "missed";
  return excessOver(limit, low) <= 0 && excessOver(limit, high) <= 0 ? "met" : "too close to call";
}

/** The verdict on several limits together. Null if there are none, or if one that is unknown could change it. */
export function worstVerdict(rows: readonly Compliance[]): Verdict | null {
  const has = (verdict: Verdict): boolean => rows.some((row) => row.verdict === verdict);
  if (has("missed")) return "missed";
  if (has("too close to call")) return "too close to call";
  return has("met") && rows.every(({ verdict }) => verdict) ? "met" : null;
}

/** How far a value is outside a limit. Within it, that is the margin to the nearer end, and negative. */
export function excessOver({ min, max }: Pick<Limit, "min" | "max">, value: number): number {
  return Math.max((min ?? -Infinity) - value, value - (max ?? Infinity));
}

function judgedValue(limit: Limit, room: JudgedRoom): { value: number; range?: Range } | undefined {
  const { positions, seats = [] } = room;
  const judged = limit.parameter === "A/V" ? [wholeRoom(room)] : limit.everySeat ? [...positions, ...seats] : positions;
  const known = judged.flatMap((position) => {
    const value = figureAt(position, limit);
    return value === null ? [] : [{ value, position }];
  });
  if (known.length === 0) return undefined;
  if (!limit.everySeat) return meanRange(judged, limit) ?? { value: mean(known.map(({ value }) => value)) };
  const { value, position } = known.reduce((worst, next) =>
    excessOver(limit, next.value) > excessOver(limit, worst.value) ? next : worst,
  );
  // Only some of a map's seats have spreads, and they stand for the rest.
  const sample = spreadsAt(judged, limit);
  if (sample.length === 0) return { value };
  return { value, range: rangeAbout(limit.parameter, value, spreadAt(position, limit) ?? spreadOfMean(sample, 1)) };
}

function wholeRoom({ absorptionPerVolume, absorptionPerVolumeDeviation = {} }: JudgedRoom): JudgedPosition {
  const spreads = Object.entries(absorptionPerVolumeDeviation).map(([centreHz, own]) => [centreHz, [own, 0, 0]]);
  return {
    parameters: { "A/V": absorptionPerVolume },
    singleNumbers: {},
    spreads: { "A/V": Object.fromEntries(spreads) },
  };
}
