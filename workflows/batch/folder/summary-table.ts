import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { HALL_FIGURE_NAMES } from "../../../acoustics/parameters/hall-figures.ts";
import type { Range } from "../../../acoustics/ranges/range.ts";
import { type Compliance, worstVerdict } from "../../../acoustics/targets/judge.ts";
import { type CsvCell, formatCsv } from "../../../base/tables/format-csv.ts";
import { writeWhole, writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { BatchIndex, JobEntry } from "../types.ts";
import { FAILURES_FILE, SUMMARY_FILE, writeIndex } from "./batch-index.ts";

const LEADING_COLUMNS = ["job", "source", "receiver", "parameter", "band_hz", "value"];
const POSITION_COLUMNS = ["source", "receiver"].flatMap((kind) => [..."xyz"].map((axis) => `${kind}_${axis}`));
const CLOSING_COLUMNS = [
  ...["standard_error", "range_low", "range_high"],
  ...["limit_min", "limit_max", "limit_verdict", "target_verdict"],
  ...["bass_ratio", "itdg_ms", "st_early_db", "st_late_db"],
];

export const FIXED_COLUMNS: readonly string[] = [...LEADING_COLUMNS, ...POSITION_COLUMNS, ...CLOSING_COLUMNS];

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
  yield formatCsv([
    [...LEADING_COLUMNS, ...swept, ...(hasRandomPositions ? POSITION_COLUMNS : []), ...CLOSING_COLUMNS],
  ]);
  for (const job of jobs.filter(({ status }) => status === "done")) {
    const results = await readResults(join(folder, job.folder));
    onWarnings?.(job.name, results.warnings);
    for (const pair of results.pairs) {
      yield formatCsv(
        pairRows(job, pair, hasRandomPositions ? positionsOf(results, pair) : [], results.compliance ?? []),
      );
    }
  }
}

function positionsOf({ sources, receivers }: Results, pair: PairResult): number[] {
  const ends = [sources.find(({ name }) => name === pair.source), receivers.find(({ name }) => name === pair.receiver)];
  return ends.flatMap((end) => end?.position ?? []);
}

/** A row for each parameter and band, and one for STI, which has no band. */
function pairRows(
  job: JobEntry,
  pair: PairResult,
  positions: readonly number[],
  compliance: readonly Compliance[],
): CsvCell[][] {
  const shared = [worstVerdict(compliance), ...HALL_FIGURE_NAMES.map((name) => pair.hallFigures?.[name])];
  const row = (
    parameter: string,
    bandHz: number | null,
    value: CsvCell,
    error: CsvCell,
    range?: Range | null,
  ): CsvCell[] => {
    const limits = compliance.filter((limit) => limit.parameter === parameter && limit.band === bandHz);
    const figure = [job.name, pair.source, pair.receiver, parameter, bandHz, value, ...job.values, ...positions];
    return [...figure, error, range?.[0], range?.[1], ...limitCells(limits), ...shared];
  };
  const errors: Record<string, Record<string, number | null> | undefined> = pair.standardErrors;
  const ranges: Record<string, Record<string, Range | null> | undefined> = pair.ranges ?? {};
  const bandRows = Object.entries(pair.parameters).flatMap(([name, byBand]) =>
    Object.entries(byBand).map(([hz, value]) => row(name, Number(hz), value, errors[name]?.[hz], ranges[name]?.[hz])),
  );
  return [
    ...bandRows,
    row("STI", null, pair.singleNumbers.STI, pair.singleNumberErrors.STI, pair.singleNumberRanges?.STI),
  ];
}

/** A standard and a brief may both limit one figure, and the tighter holds. */
function limitCells(limits: readonly Compliance[]): CsvCell[] {
  const [mins, maxes] = [limits.flatMap(({ min }) => min ?? []), limits.flatMap(({ max }) => max ?? [])];
  return [
    mins.length > 0 ? Math.max(...mins) : null,
    maxes.length > 0 ? Math.min(...maxes) : null,
    worstVerdict(limits),
  ];
}
