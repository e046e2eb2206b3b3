import { type Compliance, excessOver } from "../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES } from "../../acoustics/targets/limit.ts";
import { counted } from "../../base/wording.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import { formatTable } from "./print.ts";

/** The verdict, a row for each limit, and the conditions under which the target holds. */
export function formatCompliance({ target, compliance = [] }: Pick<Results, "target" | "compliance">): string[] {
  if (!target) return [];
  const table = formatTable([["figure", "band", "value", "min", "max", "verdict"], ...compliance.map(rowOf)], 2);
  const guide = target.applies || compliance.every(({ passes }) => passes === null) ? "" : ", as a guide only";
  return [
    `${target.title}: ${verdictOf(compliance)}${guide}.`,
    ...(compliance.length > 0 ? [table] : []),
    ...(target.conditions.length > 0 ? [target.conditions.join(" ")] : []),
  ];
}

function verdictOf(compliance: readonly Compliance[]): string {
  const [missed, unjudged] = [false, null].map(
    (verdict) => compliance.filter(({ passes }) => passes === verdict).length,
  );
  const limits = counted(compliance.length, "limit");
  if (missed > 0) return `missed in ${missed} of ${limits}`;
  return unjudged > 0 ? `${unjudged} of ${limits} cannot be judged` : "met";
}

function rowOf(row: Compliance): string[] {
  const { parameter, value, min, max, everySeat } = row;
  const { unit } = LIMITED_FIGURES[parameter];
  const decimals = decimalsFor(row);
  const cells = [value, min, max].map((figure) => (figure === null ? "–" : figure.toFixed(decimals)));
  return [`${parameter}${unit && ` (${unit})`}${everySeat ? ", worst seat" : ""}`, bandOf(row), ...cells, wordFor(row)];
}

/** A near miss gets more of them, so that 0.60 is never said to be over 0.60. */
function decimalsFor(row: Compliance): number {
  const { decimals } = LIMITED_FIGURES[row.parameter];
  if (row.value === null || row.passes !== false) return decimals;
  return Math.min(decimals + 3, Math.max(decimals, Math.ceil(-Math.log10(excessOver(row, row.value)))));
}

function bandOf({ band, meanOfBands }: Compliance): string {
  if (meanOfBands) return `mean of ${meanOfBands[0]}–${meanOfBands.at(-1)} Hz`;
  return band === null ? "single number" : `${band} Hz`;
}

function wordFor({ value, min, passes }: Compliance): string {
  if (passes === null || value === null) return "unknown";
  if (passes) return "met";
  return min !== null && value < min ? "too low" : "too high";
}
