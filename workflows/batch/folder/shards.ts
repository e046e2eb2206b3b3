import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import type { BatchIndex, Shard } from "../types.ts";
import { readIndex, SHARD_INDEX_FILE, writeIndex } from "./batch-index.ts";
import { lockFolder } from "./lock.ts";
import { type OnWarnings, writeTables } from "./summary-table.ts";

interface ShardIndex {
  folder: string;
  index: BatchIndex;
  shard: Shard;
}

/** Jobs are dealt out in turn, so that each shard gets its share of the slow ones. */
export function jobsOfShard<Job>(jobs: readonly Job[], shard: Shard | undefined): Job[] {
  return jobs.filter((_, position) => !shard || position % shard.count === shard.index - 1);
}

export function listShardIndices(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => SHARD_INDEX_FILE.test(name))
      .sort();
  } catch (error) {
    throw explainFileError(error, folder);
  }
}

async function readShard(folder: string, name: string): Promise<ShardIndex> {
  const index = await readIndex(join(folder, name));
  return { folder, index, shard: index.shard ?? { index: 1, count: 1 } };
}

function belongTogether(a: BatchIndex, b: BatchIndex): boolean {
  return a.identity === b.identity && a.shard?.count === b.shard?.count;
}

/** Gathers the jobs in the order in which they were dealt. */
function combine(shards: readonly ShardIndex[], outFolder: string): BatchIndex {
  const dealt = shards.flatMap(({ folder, index, shard }) =>
    index.jobs.map((job, round) => ({
      job: { ...job, folder: relative(outFolder, join(folder, job.folder)).replaceAll("\\", "/") },
      position: round * shard.count + shard.index,
    })),
  );
  const jobs = dealt.sort((a, b) => a.position - b.position).map(({ job }) => job);
  return { ...shards[0].index, shard: undefined, jobs };
}

/** Records a shard that has ended, and writes the tables of all that have ended in its folder. Gives their number. */
export async function writeShardTables(folder: string, own: BatchIndex, onWarnings: OnWarnings): Promise<number> {
  await writeIndex(folder, own);
  const ownJobs = new Set(own.jobs.map(({ name }) => name));
  let tabulated: string | undefined;
  // Shards that end together write the tables together. The last to do so looks again, and so misses none.
  for (;;) {
    const found = await Promise.all(listShardIndices(folder).map((name) => readShard(folder, name).catch(() => [])));
    const shards = found.flat().filter(({ index }) => belongTogether(index, own));
    if (JSON.stringify(shards) === tabulated) return shards.length;
    const isFirstTime = tabulated === undefined;
    await writeTables(folder, combine(shards, folder), (job, warnings) => {
      if (isFirstTime && ownJobs.has(job)) onWarnings(job, warnings);
    });
    tabulated = JSON.stringify(shards);
  }
}

/** Writes the tables of a whole batch from its shards' folders. The jobs' folders stay where they are. */
export async function mergeShards(folders: readonly string[], outFolder: string): Promise<BatchIndex> {
  const byNumber = new Map<number, ShardIndex>();
  let first: ShardIndex | undefined;
  for (const folder of folders) {
    for (const found of await readShardsOf(folder)) {
      first ??= found;
      if (!belongTogether(found.index, first.index)) {
        const name = ({ shard, folder }: ShardIndex): string => `shard ${shard.index}/${shard.count} in ${folder}`;
        throw new InputError(
          `${name(found)} and ${name(first)} are not of one batch: their scenes, files, options or versions ` +
            "of auralize differ. Run every shard with the same ones.",
        );
      }
      byNumber.set(found.shard.index, found);
    }
  }
  checkNoneIsMissing(byNumber, first?.shard.count ?? 1);
  const lock = await lockFolder(outFolder);
  try {
    const index = combine([...byNumber.values()], outFolder);
    await writeTables(outFolder, index);
    return index;
  } finally {
    lock.release();
  }
}

function readShardsOf(folder: string): Promise<ShardIndex[]> {
  const names = listShardIndices(folder);
  if (names.length > 0) return Promise.all(names.map((name) => readShard(folder, name)));
  throw new InputError(`${folder}: no shard has ended there. Name the --out folders of "auralize batch --shard".`);
}

function checkNoneIsMissing(byNumber: ReadonlyMap<number, ShardIndex>, count: number): void {
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((index) => !byNumber.has(index));
  if (missing.length === 0) return;
  throw new InputError(
    `${missing.length} of the ${count} shards ${missing.length === 1 ? "is" : "are"} missing: ` +
      `${missing.slice(0, 20).join(", ")}${missing.length > 20 ? "…" : ""}. Let every shard end, and name its folder.`,
  );
}
