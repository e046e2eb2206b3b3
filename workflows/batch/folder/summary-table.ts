import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type CsvCell, formatCsv } from "../../../base/tables/format-csv.ts";
import { writeWhole, writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { BatchIndex, JobEntry } from "../types.ts";
import { FAILURES_FILE, SUMMARY_FILE, writeIndex } from "./batch-index.ts";

const LEADING_COLUMNS = ["job", "source", "receiver", "parameter", "band_hz", "value"];
const POSITION_COLUMNS = ["source", "receiver"].flatMap((kind) => [..."xyz"].map((axis) => `${kind}_${axis}`));
const ERROR_COLUMN = "standard_error";

export const FIXED_COLUMNS: readonly string[] = [...LEADING_COLUMNS, ...POSITION_COLUMNS, ERROR_COLUMN];

export type OnWarnings = (job: string, warnings: readonly string[]) => void;

/** Writes summary.csv from the jobs' folders, a job at a time, and then failures.csv and batch.json. */
export async function writeTables(folder: string, index: BatchIndex, onWarnings?: OnWarnings): Promise<void> {
  await writeWhole(join(folder, SUMMARY_FILE), (draft) => writeFile(draft, summaryText(folder, index, onWarnings)));
  const failures = index.jobs.filter(({ status }) => status === "failed");
  const rows = failures.map(({ name, file, cause }) => [name, file, cause?.replace(/\s*\n\s*/g, " ")]);
  await writeWholeFile(join(folder, FAILURES_FILE), formatCsv([["job", "file", "cause"], ...rows]));
  await writeIndex(folder, index);
}

async function* summaryText(folder: string, index: BatchIndex, onWarnings?: OnWarnings): AsyncIterable<string> {
  const { swept, hasRandomPositions, jobs } = index;
  yield formatCsv([[...LEADING_COLUMNS, ...swept, ...(hasRandomPositions ? POSITION_COLUMNS : []), ERROR_COLUMN]]);
  for (const job of jobs.filter(({ status }) => status === "done")) {
    const results = await readResults(join(folder, job.folder));
    onWarnings?.(job.name, results.warnings);
    for (const pair of results.pairs) {
      yield formatCsv(pairRows(job, pair, hasRandomPositions ? positionsOf(results, pair) : []));
    }
  }
}

function positionsOf({ sources, receivers }: Results, pair: PairResult): number[] {
  const ends = [sources.find(({ name }) => name === pair.source), receivers.find(({ name }) => name === pair.receiver)];
  return ends.flatMap((end) => end?.position ?? []);
}

/** A row for each parameter and band, and one for STI, which has no band. */
function pairRows(job: JobEntry, pair: PairResult, positions: readonly number[]): CsvCell[][] {
  const row = (parameter: string, bandHz: CsvCell, value: CsvCell, standardError: CsvCell): CsvCell[] => {
    return [job.name, pair.source, pair.receiver, parameter, bandHz, value, ...job.values, ...positions, standardError];
  };
  const errors: Record<string, Record<string, number | null> | undefined> = pair.standardErrors;
  const bandRows = Object.entries(pair.parameters).flatMap(([name, byBand]) =>
    Object.entries(byBand).map(([bandHz, value]) => row(name, bandHz, value, errors[name]?.[bandHz])),
  );
  return [...bandRows, row("STI", null, pair.singleNumbers.STI, pair.singleNumberErrors.STI)];
}
