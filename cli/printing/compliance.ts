import { formatRange } from "../../acoustics/ranges/range.ts";
import { type Compliance, excessOver } from "../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES } from "../../acoustics/targets/limit.ts";
import { clamp } from "../../base/clamp.ts";
import { counted } from "../../base/wording.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import { formatTable } from "./print.ts";

/** The verdict, a row for each limit, and the conditions under which the target holds. */
export function formatCompliance({ target, compliance = [] }: Pick<Results, "target" | "compliance">): string[] {
  if (!target) return [];
  const guide = target.applies || compliance.every(({ passes }) => passes === null) ? "" : ", as a guide only";
  return [
    `${target.title}: ${verdictOf(compliance)}${guide}.`,
    ...(compliance.length > 0 ? [complianceTable(compliance)] : []),
    ...(target.conditions.length > 0 ? [target.conditions.join(" ")] : []),
  ];
}

export function complianceTable(compliance: readonly Compliance[]): string {
  return formatTable([["figure", "band", "range", "predicted", "min", "max", "verdict"], ...compliance.map(rowOf)], 2);
}

export function verdictOf(compliance: readonly Compliance[]): string {
  const [missed, close, unjudged] = ["missed", "too close to call", null].map(
    (verdict) => compliance.filter((row) => row.verdict === verdict).length,
  );
  const outside = compliance.filter(({ passes }) => passes === false).length;
  const limits = counted(compliance.length, "limit");
  if (missed > 0) return `missed in ${missed} of ${limits}${close > 0 ? `, and too close to call in ${close}` : ""}`;
  if (close > 0) {
    const prediction = outside > 0 ? `misses ${outside}` : unjudged > 0 ? `cannot judge ${unjudged}` : "meets them all";
    return `too close to call in ${close} of ${limits}; the prediction itself ${prediction}`;
  }
  return unjudged > 0 ? `${unjudged} of ${limits} cannot be judged` : "met";
}

function rowOf(row: Compliance): string[] {
  const { value, range, min, max } = row;
  const decimals = decimalsFor(row);
  const cells = [value, min, max].map((figure) => (figure === null ? "–" : figure.toFixed(decimals)));
  return [figureOf(row), bandOf(row), range ? formatRange(range, decimals) : "–", ...cells, wordFor(row)];
}

export function figureOf({ parameter, everySeat }: Compliance): string {
  const { unit } = LIMITED_FIGURES[parameter];
  return `${parameter}${unit && ` (${unit})`}${everySeat ? ", worst seat" : ""}`;
}

/** A near miss gets more of them, so that 0.60 is never said to be over 0.60. */
function decimalsFor(row: Compliance): number {
  const { decimals } = LIMITED_FIGURES[row.parameter];
  if (row.value === null || row.passes !== false) return decimals;
  return clamp(Math.ceil(-Math.log10(excessOver(row, row.value))), decimals, decimals + 3);
}

export function bandOf({ band, meanOfBands }: Compliance): string {
  if (meanOfBands) return `mean of ${meanOfBands[0]}–${meanOfBands.at(-1)} Hz`;
  return band === null ? "single number" : `${band} Hz`;
}

function wordFor({ value, min, passes, verdict }: Compliance): string {
  if (passes === null || value === null) return "unknown";
  const side = min !== null && value < min ? "too low" : "too high";
  if (verdict === "too close to call") return `${verdict}, likely ${passes ? "met" : side}`;
  return passes ? "met" : `missed, ${side}`;
}
