import { open, writeFile } from "node:fs/promises";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { fillTemplate } from "../../pipeline/files/fill-template.ts";
import { writeWhole } from "../../pipeline/files/write-whole.ts";
import { gatherReport, type ReportOptions } from "./gather-report.ts";

export interface WrittenReport {
  resultCount: number;
  byteCount: number;
  warnings: string[];
}

/** Writes one self-contained HTML file about result folders, or the jobs of batch folders. */
export function writeReport(
  paths: readonly string[],
  outPath: string,
  options: ReportOptions = {},
): Promise<WrittenReport> {
  return writeWhole(outPath, async (draftPath) => {
    await requirePlaceForHtml(outPath);
    const report = await gatherReport(paths, options);
    const html = await fillTemplate("report", report);
    await writeFile(draftPath, html);
    const { entries, missing, omissions } = report;
    const leftOut = omissions.map(({ what, cause }) => `${what} is left out. ${cause}`);
    const unfinished =
      missing.length > 0 ? [`${counted(missing.length, "job has", "jobs have")} no result. The report says why.`] : [];
    return { resultCount: entries.length, byteCount: Buffer.byteLength(html), warnings: [...leftOut, ...unfinished] };
  });
}

/** Nothing but a web page is replaced, which keeps every input safe: none of them is one. */
async function requirePlaceForHtml(path: string): Promise<void> {
  if (/\.pdf$/i.test(path)) {
    throw new InputError(`${path}: a report is HTML. Name a .html file, and print that to PDF from a browser.`);
  }
  if (/\.html?$/i.test(path)) return;
  const file = await open(path).catch(() => undefined);
  const start = await file?.read(Buffer.alloc(16)).finally(() => file.close());
  if (start?.bytesRead && !/^<!doctype html/i.test(start.buffer.toString())) {
    throw new InputError(`${path}: it exists and is not a web page, so it would be lost. Name a .html file.`);
  }
}
