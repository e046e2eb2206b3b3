import type { Range } from "../../acoustics/findings/uses.ts";
import { formatParameter, PARAMETERS } from "../../acoustics/parameters/names.ts";
import { withCommas } from "../../base/wording.ts";
import type { Entry, Report } from "../../workflows/report/types.ts";
import { categoryColour, divergingColour, RECEIVER_COLOUR } from "../shared/colours.ts";
import { differenceInJnd, type Figure, type FigureName } from "../shared/figures.ts";
import { formatNumber, formatSigned } from "../shared/format.ts";
import { type Children, flattenChildren, type Markup, markup } from "../shared/markup.ts";

export type Content = Children<Markup>;

/** A part of the report with a heading. One that has no content is left out. */
export interface Section {
  title: string;
  content: Content;
}

/** The sizes of plots that stand one, two and three to a row. */
export const WHOLE_WIDTH = 780;
export const HALF = { width: 380, height: 180 };
export const THIRD = { width: 250, height: 170 };

export function note(...content: Content[]): Markup | undefined {
  return flattenChildren(content).length > 0 ? markup("p", { class: "note" }, content) : undefined;
}

export function subheading(...content: Content[]): Markup {
  return markup("h3", {}, content);
}

/** Content that is kept on one page. */
export function together(...content: Content[]): Markup {
  return markup("div", { class: "together" }, content);
}

export function figure(caption: Content, ...content: Content[]): Markup {
  return markup("figure", {}, markup("figcaption", {}, caption), content);
}

export function columns(count: 2 | 3, ...content: Content[]): Markup {
  return markup("div", { class: `columns-${count}` }, content);
}

/** One item of a key. */
export function named(symbol: string, name: string): Markup {
  return markup("span", { class: "named" }, markup("b", {}, `${symbol} `), name);
}

export function whole(amount: number): string {
  return withCommas(Math.round(amount));
}

/** Such as "3 more are in results.json.", if a list was cut short. */
export function theRest(count: number, shownCount: number, where = "results.json"): string | false {
  return (
    count > shownCount && `${whole(count - shownCount)} more ${count - shownCount === 1 ? "is" : "are"} in ${where}. `
  );
}

/** Headings and rows are lists of cells. */
export function table(headings: Content, rows: readonly Content[]): Markup {
  const body = rows.map((cells) => markup("tr", {}, cells));
  return markup(
    "div",
    { class: "table" },
    markup("table", {}, markup("thead", {}, markup("tr", {}, headings)), markup("tbody", {}, body)),
  );
}

export const textHeading = (content?: Content): Markup => markup("th", {}, content);
export const numberHeading = (content: Content): Markup => markup("th", { class: "number" }, content);
export const rowHeading = (...content: Content[]): Markup => markup("th", { scope: "row" }, content);
export const textCell = (...content: Content[]): Markup => markup("td", {}, content);
export const numberCell = (...content: Content[]): Markup => markup("td", { class: "number" }, content);
export const muted = (...content: Content[]): Markup => markup("span", { class: "muted" }, content);

export function parameterHeading(name: FigureName): Markup {
  return rowHeading(markup("b", { class: "symbol" }, name), muted(PARAMETERS[name].title));
}

/** Where a value lies against its range. It is judged as it is shown, as findings are. */
export function sideOf(
  name: FigureName,
  value: number | null,
  range?: Range,
): "below" | "within" | "above" | undefined {
  if (value === null || !range) return undefined;
  const shown = Number(formatParameter(name, value));
  return shown < (range.min ?? -Infinity) ? "below" : shown > (range.max ?? Infinity) ? "above" : "within";
}

const SIDE_SIGNS = { below: "▼", above: "▲" };

/** A value without its unit, marked if it is outside its range. */
export function judged(name: FigureName, value: number | null, range?: Range): Content {
  const side = sideOf(name, value, range);
  const sign = side && side !== "within" && markup("i", { class: "outside", title: side }, SIDE_SIGNS[side]);
  return [sign, formatNumber(value, PARAMETERS[name].decimals)];
}

export const JUDGED_NOTE = "▲ is above the recommended range, and ▼ below it. ";
export const JND_NOTE =
  "One just-noticeable difference (JND) is the least change that a listener notices. " +
  "A difference is shaded if it is that large, and over twice its own standard error. ";

/** The shade of a difference stops deepening here, where its text can still be read. */
const DEEPEST_JND = 8;

/** Whether a difference is a JND or more, and too large to be the tracing's noise. */
export function isHeard(name: FigureName, figure: Figure, reference: Figure): boolean {
  if (figure.value === null || reference.value === null) return false;
  const noise = 2 * Math.hypot(figure.error ?? 0, reference.error ?? 0);
  const jnds = differenceInJnd(name, figure.value, reference.value) ?? 0;
  return Math.abs(jnds) >= 1 && Math.abs(figure.value - reference.value) > noise;
}

/** A difference in JND, shaded if it will be heard. */
export function difference(name: FigureName, figure: Figure, reference: Figure): Markup {
  const jnds = differenceInJnd(name, figure.value, reference.value);
  const depth = Math.min(Math.abs(jnds ?? 0), DEEPEST_JND) / DEEPEST_JND;
  const shade = divergingColour(0.5 + Math.sign(jnds ?? 0) * (0.08 + 0.14 * depth));
  const style = isHeard(name, figure, reference) && `background:${shade}`;
  return markup("small", { class: "jnd", style }, formatSigned(jnds, 1));
}

/** Whether there are several results, and all are shown in full. They then go by letters. */
export function isSideBySide({ detailed }: Report): boolean {
  return detailed.length > 1;
}

export function letterOf(index: number): string {
  return String.fromCharCode(65 + index);
}

export function entryColour(report: Report, index: number): string {
  return isSideBySide(report) ? categoryColour(index) : RECEIVER_COLOUR;
}

export function badge(index: number): Markup {
  return markup("span", { class: "letter", style: `background:${categoryColour(index)}` }, letterOf(index));
}

/** An entry's letter and name, where there are several to tell apart. */
export function entryName(report: Report, index: number): Content {
  return isSideBySide(report) && [badge(index), report.entries[index].label];
}

/** The use that all the entries have, if they agree. */
export function commonUse(entries: readonly Entry[]): Entry["use"] {
  return entries.every(({ use }) => use === entries[0].use) ? entries[0].use : undefined;
}
