import type { Command } from "commander";
import { print, printWarnings } from "../printing/print.ts";

export function defineReportCommands(program: Command): void {
  program
    .command("report")
    .description("write one HTML file to send or print, which compares several results")
    .argument("<folders...>", "results, batches, or a scene with options. Differences are taken from the first result")
    .requiredOption("--out <file.html>", "the file to write")
    .option("--title <text>", "the heading (default: from the names of the scenes)")
    .option("--no-clips", "leave out the headphone clips, which make up most of the file")
    .action(async (folders: string[], { out, ...options }: { out: string; title?: string; clips: boolean }) => {
      const { writeReport } = await import("../../workflows/report/write-report.ts");
      const { renderScenesAmong } = await import("../actions/report.ts");
      const rendered = await renderScenesAmong(folders, options.clips);
      if (!rendered) return;
      const { resultCount, byteCount, warnings } = await writeReport(rendered, out, options);
      printWarnings(warnings);
      const megabytes = Math.max(0.1, byteCount / 1e6).toFixed(1);
      print(`${out}: ${resultCount === 1 ? "1 result" : `${resultCount} results`}, ${megabytes} MB`);
    });
}
