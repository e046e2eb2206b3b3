import { withCommas } from "../../base/wording.ts";
import type { DetailedEntry, Entry, Report } from "../../workflows/report/types.ts";
import { categoryColour, mixColours, RECEIVER_COLOUR } from "../shared/colours.ts";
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

export function paragraph(...content: Content[]): Markup {
  return markup("p", {}, content);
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

/** Such as "3 more are in the full results.", if a list was cut short. */
export function theRest(count: number, shownCount: number, where = "the full results"): string | false {
  return (
    count > shownCount && `${whole(count - shownCount)} more ${count - shownCount === 1 ? "is" : "are"} in ${where}. `
  );
}

/** Headings and rows are lists of cells. */
export function table(headings: Content, rows: readonly Content[]): Markup {
  const body = rows.map((cells) => markup("tr", {}, cells));
  return markup(
    "div",
    { class: "table", tabindex: 0 },
    markup("table", {}, markup("thead", {}, markup("tr", {}, headings)), markup("tbody", {}, body)),
  );
}

export const textHeading = (content?: Content): Markup => markup("th", {}, content);
export const numberHeading = (content: Content): Markup => markup("th", { class: "number" }, content);
export const rowHeading = (...content: Content[]): Markup => markup("th", { scope: "row" }, content);
export const textCell = (...content: Content[]): Markup => markup("td", {}, content);
export const numberCell = (...content: Content[]): Markup => markup("td", { class: "number" }, content);
export const muted = (...content: Content[]): Markup => markup("span", { class: "muted" }, content);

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
  const colour = categoryColour(index);
  const style = `border-color:${colour};background:${mixColours(colour, "#ffffff", 0.8)}`;
  return markup("span", { class: "letter", style }, letterOf(index));
}

/** An entry's letter and name, where there are several to tell apart. */
export function entryName(report: Report, index: number): Content {
  return isSideBySide(report) && [badge(index), report.entries[index].label];
}

/** What `describe` gives of each design, under its name where there are several. */
export function forEachDesign(report: Report, describe: (entry: DetailedEntry, index: number) => Content): Content {
  return report.detailed.map((entry, index) => {
    const content = flattenChildren(describe(entry, index));
    return content.length > 0 && [isSideBySide(report) && subheading(entryName(report, index)), content];
  });
}

/** The use that all the entries have, if they agree. */
export function commonUse(entries: readonly Entry[]): Entry["use"] {
  return entries.every(({ use }) => use === entries[0].use) ? entries[0].use : undefined;
}
