import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { quoteSome } from "../../base/wording.ts";
import { protectInputs } from "../../pipeline/files/protect-inputs.ts";
import { FAILURES_FILE, INDEX_FILE, indexFileOf, SUMMARY_FILE } from "./folder/batch-index.ts";
import { isJobFolder } from "./folder/job-folder.ts";
import { lockFolder } from "./folder/lock.ts";
import { listShardIndices, writeShardTables } from "./folder/shards.ts";
import { writeTables } from "./folder/summary-table.ts";
import { findJobs } from "./plan/find-jobs.ts";
import type { Job } from "./plan/job.ts";
import { BatchPlan, type PlanOptions } from "./plan/plan-batch.ts";
import type { Executor } from "./plan/task.ts";
import { ProcessPool } from "./processes/process-pool.ts";
import { type BatchObserver, runJobs } from "./run-jobs.ts";
import type { BatchIndex, Shard } from "./types.ts";

export interface BatchOptions extends PlanOptions {
  threadCount: number;
  /** Runs the jobs in place of this machine. It is given a folder for its own use. */
  connect?(workFolder: string): Promise<Executor>;
  observer: BatchObserver;
}

/** Scenes and sweeps → jobs → a result folder for each that is not up to date → one table. */
export async function runBatch(paths: readonly string[], folder: string, options: BatchOptions): Promise<BatchIndex> {
  const { shard, observer } = options;
  const jobs = await findJobs(paths, observer.note);
  const lock = await lockFolder(folder, shard);
  let executor: Executor | undefined;
  try {
    executor = (await options.connect?.(lock.workFolder)) ?? new ProcessPool(options.threadCount, lock.workFolder);
    const plan = await BatchPlan.of(jobs, options);
    const work = await plan.findWork(folder, options.signal);
    await clearTables(folder, shard, [...paths, ...plan.inputs.paths]);
    noteStrays(folder, jobs, observer);
    const running = runJobs(plan, work, executor, options, { folder, workFolder: lock.workFolder });
    // What is done goes into the tables however the run ends. The first fault is the one to tell of.
    await Promise.allSettled([running]);
    await tabulate(folder, plan.index, observer).finally(() => running);
    return plan.index;
  } finally {
    await executor?.close();
    lock.release();
  }
}

/** Reads and checks every job that is not up to date in `folder`, and writes nothing. */
export async function checkBatch(
  paths: readonly string[],
  folder: string | undefined,
  options: BatchOptions,
): Promise<BatchIndex> {
  const plan = await BatchPlan.of(await findJobs(paths, options.observer.note), options);
  const pool = new ProcessPool(options.threadCount);
  await runJobs(plan, await plan.findWork(folder, options.signal), pool, options).finally(() => pool.close());
  return plan.index;
}

/** Tables of an earlier run would be taken for this one's if it were killed. */
async function clearTables(folder: string, shard: Shard | undefined, inputPaths: readonly string[]): Promise<void> {
  const isReplaced = (name: string): boolean =>
    !shard || name === indexFileOf(shard) || !name.endsWith(`-of-${shard.count}.json`);
  const paths = [INDEX_FILE, SUMMARY_FILE, FAILURES_FILE, ...listShardIndices(folder).filter(isReplaced)]
    .map((name) => join(folder, name))
    .filter((path) => existsSync(path));
  for (const path of paths) await protectInputs(path, inputPaths);
  for (const path of paths) rmSync(path, { force: true });
}

function noteStrays(folder: string, jobs: readonly Job[], observer: BatchObserver): void {
  const names = new Set(jobs.map(({ name }) => name));
  const strays = readdirSync(folder).filter((name) => !names.has(name) && isJobFolder(join(folder, name)));
  if (strays.length === 0) return;
  observer.note(
    `${folder}: jobs of an earlier batch stay there, but are left out of the table: ${quoteSome(strays, 4)}.`,
  );
}

async function tabulate(folder: string, index: BatchIndex, observer: BatchObserver): Promise<void> {
  if (!index.shard) return writeTables(folder, index, observer.warnings);
  const endedCount = await writeShardTables(folder, index, observer.warnings);
  observer.note(`The tables in ${folder} hold ${endedCount} of the ${index.shard.count} shards.`);
}
