import { existsSync, lstatSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { defineFormat, parseIfJson } from "../../../base/format.ts";
import { InputError } from "../../../base/input-error.ts";
import { DraftFolder } from "../../../pipeline/files/draft-folder.ts";
import { hashFile } from "../../../pipeline/files/hash.ts";
import { protectInputs } from "../../../pipeline/files/protect-inputs.ts";
import { staysWithinFolder } from "../../../pipeline/files/safe-names.ts";
import { RESULTS_FILE, readResults } from "../../../pipeline/formats/read-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import { listFiles } from "../../../pipeline/results/writing/file-plan.ts";

/** Hidden, so that no receiver's folder can have its name. */
const RECORD_FILE = ".job.json";

/** What a job's folder was made from, and the SHA-256 of each file in it. */
const recordSchema = z.object({
  version: z.int().min(1),
  fingerprint: z.string(),
  files: z.array(z.tuple([z.string().refine(staysWithinFolder), z.string()])).min(1),
});

export const JOB_RECORD_FORMAT = defineFormat({ version: 1, schema: recordSchema });

type JobRecord = z.output<typeof recordSchema>;

export async function writeRecord(folder: string, fingerprint: string, results: Results): Promise<void> {
  const files: JobRecord["files"] = [];
  for (const path of listFiles(results)) files.push([path, await hashFile(join(folder, path))]);
  writeFileSync(join(folder, RECORD_FILE), `${JSON.stringify(JOB_RECORD_FORMAT.encode({ fingerprint, files }))}\n`);
}

/** A job whose record is missing, damaged or of a later version is simply done again. */
function readRecord(folder: string): Promise<JobRecord | undefined> {
  return readFile(join(folder, RECORD_FILE))
    .then((bytes) => JOB_RECORD_FORMAT.decode(parseIfJson(bytes), RECORD_FILE))
    .catch(() => undefined);
}

export function isJobFolder(folder: string): boolean {
  return existsSync(join(folder, RECORD_FILE));
}

/** The files that a batch wrote in a job's folder, with results.json last. None if it has no sound record. */
export async function listJobFiles(folder: string): Promise<string[]> {
  const record = await readRecord(folder);
  return record ? filesOf(record) : [];
}

function filesOf({ files }: JobRecord): string[] {
  return [RECORD_FILE, ...files.map(([path]) => path)];
}

/** Whether the folder was made from these inputs, and every file is still as it was written. */
export async function isUpToDate(folder: string, fingerprint: string): Promise<boolean> {
  const record = await readRecord(folder);
  if (record?.fingerprint !== fingerprint) return false;
  for (const [path, hash] of record.files) {
    if ((await hashFile(join(folder, path)).catch(() => undefined)) !== hash) return false;
  }
  return true;
}

/** Whether the folder was made from these inputs, and its files are all there and add up to `byteCount`. */
export async function isComplete(folder: string, fingerprint: string, byteCount: number): Promise<boolean> {
  const record = await readRecord(folder);
  if (record?.fingerprint !== fingerprint) return false;
  const files = filesOf(record).map((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
  return files.reduce((sum, file) => sum + (file?.isFile() ? file.size : Number.NaN), 0) === byteCount;
}

/** Makes a finished job the content of `folder`, whole or not at all. Files of the user's own stay there. */
export async function publishJob(finished: string, folder: string, inputPaths: readonly string[]): Promise<void> {
  if (!existsSync(folder)) return renameSync(finished, folder);
  if (!lstatSync(folder).isDirectory()) throw inTheWay(folder);
  // This comes first, since it undoes an exchange that a killed run left half made.
  const draft = new DraftFolder(folder);
  try {
    const incoming = await listJobFiles(finished);
    const outgoing = await findOutgoing(folder, incoming, inputPaths);
    rmdirSync(draft.path);
    renameSync(finished, draft.path);
    draft.publish({ outgoing, incoming });
  } finally {
    draft.close();
  }
}

/** What the earlier result consisted of, and whatever else is at the new one's paths, with results.json first. */
async function findOutgoing(folder: string, incoming: string[], inputPaths: readonly string[]): Promise<string[]> {
  const earlier = [...(await listJobFiles(folder)), ...(await readResults(folder).then(listFiles, () => []))];
  const outgoing = [...new Set([RESULTS_FILE, ...earlier, ...incoming])].filter(
    (path) => staysWithinFolder(path) && existsSync(join(folder, path)),
  );
  for (const path of outgoing) {
    if (lstatSync(join(folder, path)).isDirectory()) throw inTheWay(join(folder, path));
    await protectInputs(join(folder, path), inputPaths);
  }
  return outgoing;
}

function inTheWay(path: string): InputError {
  return new InputError(`${path}: it is in the way of the job's result. Move it, or choose another output folder.`);
}
