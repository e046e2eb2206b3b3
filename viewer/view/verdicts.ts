import type { Compliance, Verdict } from "../../acoustics/targets/judge.ts";
import { leaningOf, likelyWithUnit } from "../report/cells.ts";
import { element } from "../shared/dom.ts";
import { formatFigure } from "../shared/figures.ts";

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
  if (count("missed") > 0) return verdictChip("missed", `${count("missed")} of ${compliance.length} missed`);
  if (count("too close to call") > 0) {
    return verdictChip("too close to call", `too close to call, ${leaningOf(compliance)}`);
  }
  return verdictChip(count(undefined) > 0 ? undefined : "met");
}

/** Such as "0.45–0.68 s" or "≥ 0.60". */
export function describeLimit({ parameter, min, max }: Compliance): string {
  if (min !== null && max !== null) return likelyWithUnit(parameter, { value: min, range: [min, max] });
  return min === null && max === null ? "–" : `${min === null ? "≤" : "≥"} ${formatFigure(parameter, min ?? max)}`;
}
