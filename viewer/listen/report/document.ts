import type { Section, StatisticsReport, TextTable } from "../../../workflows/listening/statistics/types.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { standaloneHtml } from "../../shared/standalone.ts";
import { abxPlot, meansPlot, pairsPlot } from "./plots.ts";

/** Longer tables start folded. */
const MAX_OPEN_ROWS = 12;

function tableOf({ title, headings, rows, textColumns }: TextTable): Markup {
  const cells = (tag: string, texts: string[]): Markup[] =>
    texts.map((text, column) => markup(tag, { class: column >= textColumns && "number" }, text));
  const body = rows.map((row) => markup("tr", { class: row.isSignificant && "significant" }, cells("td", row.cells)));
  return markup(
    "details",
    { open: rows.length <= MAX_OPEN_ROWS },
    markup("summary", {}, title),
    markup("table", {}, markup("thead", {}, markup("tr", {}, cells("th", headings))), markup("tbody", {}, body)),
  );
}

function notices(texts: string[]): Markup[] {
  return texts.map((text) => markup("p", { class: "notice" }, text));
}

function sectionOf({ title, summary, notes, tables }: Section, figures: (Markup | undefined)[]): Markup {
  return markup(
    "section",
    { class: "card stack" },
    markup("h2", {}, title),
    markup("p", {}, summary),
    notices(notes),
    markup("div", { class: "figures" }, figures),
    tables.map(tableOf),
  );
}

export function reportDocument(report: StatisticsReport, stylesheet: string): string {
  const { source, auralizeVersion, significance, warnings, attributes, abx } = report;
  const title = `Listening test: ${source}`;
  const main = markup(
    "main",
    { class: "stack" },
    markup("h1", {}, title),
    markup("p", { class: "muted" }, `Analysed by auralize ${auralizeVersion}. Rows in bold have p < ${significance}.`),
    notices(warnings),
    attributes.map((section) =>
      sectionOf(section, [meansPlot(section.statistics), pairsPlot(section.statistics, significance)]),
    ),
    abx.map((section) => sectionOf(section, [abxPlot(section.statistics)])),
  );
  return standaloneHtml(title, stylesheet, main);
}
