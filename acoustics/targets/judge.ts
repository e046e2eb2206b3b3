import { mean } from "../../base/statistics.ts";
import type { Limit, LimitedName } from "./limit.ts";

/** What is known of one source at one receiver or seat. */
export interface JudgedPosition {
  /** By parameter, and then by the band's centre in Hz. */
  parameters: Partial<Record<LimitedName, Record<string, number | null>>>;
  singleNumbers: Partial<Record<LimitedName, number | null>>;
}

export interface JudgedRoom {
  /** The positions whose mean stands for the room. */
  positions: readonly JudgedPosition[];
  /** Others, which count only towards a limit on every seat. */
  seats?: readonly JudgedPosition[];
  /** A/V in 1/m, by the band's centre in Hz. */
  absorptionPerVolume?: Record<string, number | null>;
}

export interface Compliance extends Limit {
  /** The mean over the positions, or for `everySeat` the one that is nearest to failing. Null if none has a value. */
  value: number | null;
  /** Null if there is no value or no limit. */
  passes: boolean | null;
}

/** Holds a room's figures against each limit. Nothing is rounded first. */
export function judge(limits: readonly Limit[], room: JudgedRoom): Compliance[] {
  return limits.map((limit) => {
    const value = judgedValue(limit, room);
    const isJudged = value !== null && (limit.min !== null || limit.max !== null);
    return { ...limit, value, passes: isJudged ? excessOver(limit, value) <= 0 : null };
  });
}

/** How far a value is outside a limit. Within it, that is the margin to the nearer end, and negative. */
export function excessOver({ min, max }: Pick<Limit, "min" | "max">, value: number): number {
  return Math.max((min ?? -Infinity) - value, value - (max ?? Infinity));
}

function judgedValue(limit: Limit, { positions, seats = [], absorptionPerVolume }: JudgedRoom): number | null {
  if (limit.parameter === "A/V") {
    return figureAt({ parameters: { "A/V": absorptionPerVolume }, singleNumbers: {} }, limit);
  }
  const judged = limit.everySeat ? [...positions, ...seats] : positions;
  const values = judged.flatMap((position) => figureAt(position, limit) ?? []);
  if (values.length === 0) return null;
  if (!limit.everySeat) return mean(values);
  return values.reduce((worst, value) => (excessOver(limit, value) > excessOver(limit, worst) ? value : worst));
}

/** The figure that a limit is about, at one position. */
export function figureAt(position: JudgedPosition, { parameter, band, meanOfBands }: Limit): number | null {
  const bandsHz = band === null ? meanOfBands : [band];
  if (!bandsHz) return position.singleNumbers[parameter] ?? null;
  const values = bandsHz.map((centreHz) => position.parameters[parameter]?.[centreHz] ?? null);
  return values.every((value) => value !== null) ? mean(values) : null;
}
