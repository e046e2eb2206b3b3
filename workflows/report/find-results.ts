import { stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { counted, withCommas } from "../../base/wording.ts";
import { explainFileError } from "../../pipeline/files/file-errors.ts";
import { RESULTS_FILE } from "../../pipeline/formats/read-result.ts";
import { INDEX_FILE, isBatchFolder, readBatch, SUMMARY_FILE } from "../batch/folder/batch-index.ts";
import { resultFoldersIn } from "../design/view/find-inputs.ts";
import type { Entry, MissingJob } from "./types.ts";

export const MAX_RESULTS = 2000;

export interface FoundResult extends Pick<Entry, "swept"> {
  folder: string;
}

interface Found {
  results: FoundResult[];
  missing: MissingJob[];
}

/** The results that the paths stand for. One that is named twice keeps its first place, so a job can lead its batch. */
export async function findResults(paths: readonly string[]): Promise<Found> {
  const byFolder = new Map<string, FoundResult>();
  let missing: MissingJob[] = [];
  for (const path of paths) {
    const found = await resultsIn(await folderOf(path));
    missing = missing.concat(found.missing);
    for (const result of found.results) {
      if (!byFolder.get(resolve(result.folder))?.swept.size) byFolder.set(resolve(result.folder), result);
    }
  }
  if (byFolder.size === 0) {
    throw new InputError(`${paths[0]}: none of its jobs has a result. Run the batch again, and see why.`);
  }
  if (byFolder.size > MAX_RESULTS) {
    throw new InputError(
      `${counted(byFolder.size, "result")} are over a report's limit of ${withCommas(MAX_RESULTS)}. ` +
        `Name the folders that you want. A batch's ${SUMMARY_FILE} has the figures of all its jobs.`,
    );
  }
  return { results: [...byFolder.values()], missing };
}

async function folderOf(path: string): Promise<string> {
  const status = await stat(path).catch((error: unknown) => {
    throw explainFileError(error, path);
  });
  if (status.isDirectory()) return path;
  if ([RESULTS_FILE, INDEX_FILE].includes(basename(path))) return dirname(path);
  throw new InputError(`${path}: it is not a folder. Name one that "auralize render" or "auralize batch" wrote.`);
}

async function resultsIn(folder: string): Promise<Found> {
  if (!isBatchFolder(folder)) {
    const folders = await resultFoldersIn(folder, 'a folder that "auralize render" or "auralize batch" wrote');
    return { results: folders.map((each) => ({ folder: each, swept: new Map() })), missing: [] };
  }
  const { jobs, swept } = await readBatch(folder);
  return {
    results: jobs
      .filter(({ status }) => status === "done")
      .map((job) => ({
        folder: join(folder, job.folder),
        swept: new Map(swept.map((key, column) => [key, job.values[column] ?? null])),
      })),
    missing: jobs
      .filter(({ status }) => status !== "done")
      .map(({ name, cause }) => ({ name, cause: cause ?? "The batch was stopped before it reached this job." })),
  };
}
