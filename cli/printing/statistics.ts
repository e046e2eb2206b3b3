import type { Section, StatisticsReport, TextTable } from "../../workflows/listening/statistics/types.ts";
import { formatTable } from "./print.ts";

function formatTextTable({ title, headings, rows, textColumns }: TextTable): string {
  const marked = rows.map(({ cells, isSignificant }) => [...cells, isSignificant ? "*" : ""]);
  return `${title}\n${formatTable([headings, ...marked], textColumns)}`;
}

function formatSection({ title, summary, notes, tables }: Section): string {
  const heading = [`== ${title} ==`, summary, ...notes].join("\n");
  return [heading, ...tables.map(formatTextTable)].join("\n\n");
}

/** The report for a terminal. */
export function formatReportText({ attributes, abx, significance }: StatisticsReport): string {
  return [...[...attributes, ...abx].map(formatSection), `* p < ${significance}`].join("\n\n");
}
