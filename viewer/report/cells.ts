// How a figure stands in a table: its range leads, and the prediction or the change goes under it.

import type { Range } from "../../acoustics/findings/uses.ts";
import { type Audibility, audibilityOf, isAudible } from "../../acoustics/parameters/audibility.ts";
import type { Compliance, Verdict } from "../../acoustics/targets/judge.ts";
import { roundTo } from "../../base/round.ts";
import { capitalised } from "../../base/wording.ts";
import { FIGURES, type Figure, formatLikely, isParameter, type ShownName } from "../shared/figures.ts";
import { formatNumber, formatSigned } from "../shared/format.ts";
import { type Markup, markup } from "../shared/markup.ts";
import { type Content, muted, numberCell, rowHeading } from "./parts.ts";

export type Shown = Pick<Figure, "value"> & Partial<Figure>;

export function parameterHeading(name: ShownName): Markup {
  const { title, unit } = FIGURES[name];
  return rowHeading(title, " ", muted(unit ? `${name},\u00a0${unit}` : name));
}

/** Such as "1.65–2.44 s". */
export function likelyWithUnit(name: ShownName, figure: Shown): string {
  const { unit } = FIGURES[name];
  return formatLikely(name, figure) + (figure.value !== null && unit ? `\u00a0${unit}` : "");
}

/** The side on which a figure's whole range lies outside the wanted one. It is judged as it is shown. */
function sideOf(name: ShownName, { value, range }: Shown, wanted?: Range): "below" | "above" | undefined {
  if (value === null || !wanted) return undefined;
  const [low, high] = (range ?? [value, value]).map((end) => roundTo(end, FIGURES[name].decimals));
  return high < (wanted.min ?? -Infinity) ? "below" : low > (wanted.max ?? Infinity) ? "above" : undefined;
}

export function audibility(name: ShownName, figure: Shown, reference: Shown): Audibility | undefined {
  return isParameter(name) ? audibilityOf(name, figure, reference) : undefined;
}

export function changeFrom(reference: Shown, { value }: Shown): number | null {
  return value === null || reference.value === null ? null : value - reference.value;
}

export function figureCell(
  name: ShownName,
  figure: Shown,
  against: { wanted?: Range; reference?: Shown } = {},
): Markup {
  const { wanted, reference } = against;
  const { decimals } = FIGURES[name];
  const side = sideOf(name, figure, wanted);
  const change = reference ? changeFrom(reference, figure) : null;
  const isHeard = reference && isAudible(audibility(name, figure, reference));
  const under = [
    figure.range && formatNumber(figure.value, decimals),
    change !== null && [
      " ",
      markup("span", { class: isHeard ? "heard" : undefined }, `(${formatSigned(change, decimals)})`),
    ],
  ];
  return numberCell(
    side && markup("i", { class: "outside", title: side }, side === "above" ? "▲" : "▼"),
    formatLikely(name, figure),
    (figure.range || change !== null) && markup("small", {}, under),
  );
}

/** How to read such cells. */
export function cellKey(cells: { hasRanges: boolean; hasUse?: boolean; reference?: string | false }): Content {
  return [
    cells.hasRanges && "The finished room should lie within each range nine times in ten. Under it is the prediction. ",
    cells.reference && `In brackets is the change from ${cells.reference}, which is shaded if it will be heard. `,
    cells.hasUse && "▲ is above what is recommended for the room's use, and ▼ below it. ",
  ];
}

const VERDICT_SIGNS = { met: "✓", missed: "✕", "too close to call": "≈" };

export function verdictClass(verdict: Verdict | null | undefined): string {
  return verdict === "too close to call" ? "close" : (verdict ?? "unjudged");
}

/** Which way a verdict of "too close to call" leans, by the predictions alone. */
export function leaningOf(limits: readonly Compliance[]): string {
  return limits.some(({ passes }) => passes === false) ? "likely missed" : "likely met";
}

/** It has a sign and words besides its colour, for grey print. */
export function verdictLabel(verdict: Verdict | null | undefined): Markup {
  const sign = verdict && markup("span", { "aria-hidden": "true" }, `${VERDICT_SIGNS[verdict]}\u00a0`);
  return markup("span", { class: `verdict ${verdictClass(verdict)}` }, sign, capitalised(verdict ?? "not judged"));
}
