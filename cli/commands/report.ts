import type { Command } from "commander";
import type { ReportDetails } from "../../scene/report-details.ts";
import { print, printWarnings } from "../printing/print.ts";

interface ReportFlags extends ReportDetails {
  out: string;
  title?: string;
  clips: boolean;
}

export function defineReportCommands(program: Command): void {
  program
    .command("report")
    .description("write one HTML file to send or print, which compares several results")
    .argument("<folders...>", "results, batches, or a scene with options. Differences are taken from the first result")
    .requiredOption("--out <file.html>", "the file to write")
    .option("--title <text>", "the heading (default: the project, or the names of the scenes)")
    .option("--project <text>", "the project's name. This and the next five replace those in the scene's report")
    .option("--client <text>", "whom the report is for")
    .option("--author <text>", "who wrote it")
    .option("--date <text>", "such as 2026-03-14")
    .option("--logo <image>", "a PNG, JPEG, WebP or SVG file")
    .option("--comments <text>", "the author's own words")
    .option("--no-clips", "leave out the headphone clips, which make up most of the file")
    .action(async (folders: string[], { out, title, clips, ...details }: ReportFlags) => {
      const { writeReport } = await import("../../workflows/report/write-report.ts");
      const { renderScenesAmong } = await import("../actions/report.ts");
      const rendered = await renderScenesAmong(folders);
      if (!rendered) return;
      const { resultCount, byteCount, warnings } = await writeReport(rendered, out, { title, clips, details });
      printWarnings(warnings);
      const megabytes = Math.max(0.1, byteCount / 1e6).toFixed(1);
      print(`${out}: ${resultCount === 1 ? "1 result" : `${resultCount} results`}, ${megabytes} MB`);
    });
}
