// Figures as people should read them: the range of the finished room first, and the prediction beside it.

import { formatRange, type Range } from "../../acoustics/ranges/range.ts";
import type { Compliance, Verdict } from "../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES, type LimitedName } from "../../acoustics/targets/limit.ts";
import { counted } from "../../base/wording.ts";
import type { PairResult } from "../../pipeline/formats/pair-result.ts";
import { element } from "../shared/dom.ts";
import { formatNumber } from "../shared/format.ts";

export function singleRange({ singleNumberRanges }: PairResult, name: string): Range | undefined {
  return (singleNumberRanges as Record<string, Range | null> | undefined)?.[name] ?? undefined;
}

/** Such as "1.65–2.44 s". */
export function formatLikely(name: LimitedName, range: Range): string {
  const { decimals, unit } = LIMITED_FIGURES[name];
  return `${formatRange(range, decimals).replaceAll("-", "−")} ${unit}`.trim();
}

export function verdictOn({ verdict, passes }: Compliance): Verdict | undefined {
  return verdict ?? (passes === null ? undefined : passes ? "met" : "missed");
}

const CLASSES: Record<Verdict, string> = { met: "met", missed: "missed", "too close to call": "close" };

export function verdictChip(verdict: Verdict | undefined, words: string = verdict ?? "cannot be judged"): HTMLElement {
  return element(
    "span",
    { class: `verdict ${verdict ? CLASSES[verdict] : ""}` },
    words[0].toUpperCase() + words.slice(1),
  );
}

/** The worst of the verdicts on a target's limits. */
export function overallVerdict(compliance: readonly Compliance[]): HTMLElement {
  const count = (verdict: Verdict | undefined): number => compliance.filter((row) => verdictOn(row) === verdict).length;
  const limits = counted(compliance.length, "limit");
  if (count("missed") > 0) return verdictChip("missed", `missed in ${count("missed")} of ${limits}`);
  if (count("too close to call") > 0) {
    const lean = compliance.some(({ passes }) => passes === false) ? "missed" : "met";
    return verdictChip("too close to call", `too close to call, likely ${lean}`);
  }
  return verdictChip(count(undefined) > 0 ? undefined : "met");
}

export function describeLimit({ parameter, min, max }: Compliance): string {
  const { decimals, unit } = LIMITED_FIGURES[parameter];
  if (min !== null && max !== null) return formatLikely(parameter, [min, max]);
  return min === null && max === null
    ? "–"
    : `${min === null ? "≤" : "≥"} ${formatNumber(min ?? max, decimals)} ${unit}`.trim();
}
