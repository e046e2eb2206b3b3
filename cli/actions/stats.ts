import { basename, resolve } from "node:path";
import { InputError } from "../../base/input-error.ts";
import type { TableSource } from "../../base/tables/read-table.ts";
import { AURALIZE_VERSION } from "../../base/version.ts";
import { fillTemplate } from "../../pipeline/files/fill-template.ts";
import { isFolder } from "../../pipeline/files/is-folder.ts";
import { loadTable } from "../../pipeline/files/load-table.ts";
import { protectInputs } from "../../pipeline/files/protect-inputs.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import { analyseAbx, analyseRatings } from "../../workflows/listening/statistics/analyse.ts";
import { SIGNIFICANCE } from "../../workflows/listening/statistics/analyse-attribute.ts";
import { readJudgements } from "../../workflows/listening/statistics/reading/read-judgements.ts";
import { abxSection, attributeSection } from "../../workflows/listening/statistics/sections.ts";
import type { Statistics, StatisticsReport } from "../../workflows/listening/statistics/types.ts";
import { print, printJson, printNote, printWarnings } from "../printing/print.ts";
import { formatReportText } from "../printing/statistics.ts";

export interface StatsOptions {
  json?: boolean;
  html?: string;
}

/** A test's folder stands for the table of its answers. */
async function readAnswers(path: string): Promise<TableSource> {
  if (!isFolder(path)) return loadTable(path);
  const { readAnswersAsCsv } = await import("../../workflows/listening/answers/answers-table.ts");
  return new TextEncoder().encode(await readAnswersAsCsv(path));
}

function reportOn({ attributes, abx }: Statistics, path: string, warnings: string[]): StatisticsReport {
  return {
    source: basename(resolve(path)),
    auralizeVersion: AURALIZE_VERSION,
    significance: SIGNIFICANCE,
    warnings,
    attributes: Object.entries(attributes).map(([name, statistics]) => ({
      ...attributeSection(name, statistics),
      statistics,
    })),
    abx: abx.map((statistics) => ({ ...abxSection(statistics), statistics })),
  };
}

/** The ending keeps a slip of the keyboard from writing the report over any table of ratings. */
async function checkReportPath(reportPath: string, ratingsPath: string): Promise<void> {
  if (!/\.html?$/i.test(reportPath))
    throw new InputError(`${reportPath}: the report's name must end in .html. Choose one that does.`);
  await protectInputs(reportPath, [ratingsPath]);
}

export async function runStats(path: string, { json, html }: StatsOptions): Promise<void> {
  if (html !== undefined) await checkReportPath(html, path);
  const { ratings, abxTrials, warnings } = readJudgements(await readAnswers(path), path);
  const statistics: Statistics = { attributes: analyseRatings(ratings), abx: analyseAbx(abxTrials) };
  const report = reportOn(statistics, path, warnings);
  printWarnings(warnings);
  if (html !== undefined) await writeWholeFile(html, await fillTemplate("statistics", report));
  if (json) {
    printWarnings(report.attributes.flatMap(({ title, notes }) => notes.map((note) => `${title}: ${note}`)));
    printJson({ ...statistics, warnings });
  } else print(formatReportText(report));
  if (html !== undefined) printNote(`Wrote ${html}`);
}
