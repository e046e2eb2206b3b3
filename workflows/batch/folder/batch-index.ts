import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { defineFormat, type KeysOf, parseIfJson } from "../../../base/format.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import type { BatchIndex, JobEntry, Shard } from "../types.ts";

export const INDEX_FILE = "batch.json";
export const SUMMARY_FILE = "summary.csv";
export const FAILURES_FILE = "failures.csv";
export const SHARD_INDEX_FILE = /^batch\.\d+-of-\d+\.json$/;

const MAX_INDEX_BYTES = 500 * 2 ** 20;

const schema: z.ZodType<BatchIndex> = z.object({
  version: z.int().min(1),
  generator: z.string(),
  identity: z.string(),
  content: z.enum(["everything", "parameters"]),
  shard: z.object({ index: z.int(), count: z.int() }).optional(),
  swept: z.array(z.string()),
  hasRandomPositions: z.boolean(),
  jobs: z.array(
    z.object({
      name: z.string(),
      folder: z.string(),
      file: z.string(),
      values: z.array(z.union([z.string(), z.number(), z.boolean(), z.null()])),
      status: z.enum(["done", "failed", "pending"]),
      cause: z.string().optional(),
    } satisfies KeysOf<JobEntry>),
  ),
} satisfies KeysOf<BatchIndex>);

export const BATCH_FORMAT = defineFormat({ version: 1, schema, remedy: "Run the batch again." });

export function indexFileOf(shard: Shard | undefined): string {
  return shard ? `batch.${shard.index}-of-${shard.count}.json` : INDEX_FILE;
}

/** Whether a batch's folder may hold a file of this name. */
export function isBatchFile(name: string): boolean {
  return [INDEX_FILE, SUMMARY_FILE, FAILURES_FILE].includes(name.toLowerCase()) || SHARD_INDEX_FILE.test(name);
}

export function isBatchFolder(folder: string): boolean {
  return existsSync(join(folder, INDEX_FILE));
}

/** Reads the index of a folder that `batch` or `merge` wrote. A done job's result is in `join(folder, job.folder)`. */
export function readBatch(folder: string): Promise<BatchIndex> {
  return readIndex(join(folder, INDEX_FILE));
}

export async function readIndex(path: string): Promise<BatchIndex> {
  return BATCH_FORMAT.decode(parseIfJson(await readInput(path, MAX_INDEX_BYTES)), path);
}

export function writeIndex(folder: string, index: BatchIndex): Promise<void> {
  const text = `${JSON.stringify(BATCH_FORMAT.encode(index), null, 2)}\n`;
  return writeWholeFile(join(folder, indexFileOf(index.shard)), text);
}
