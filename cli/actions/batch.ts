import { availableParallelism } from "node:os";
import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { FAILURES_FILE, SUMMARY_FILE } from "../../workflows/batch/folder/batch-index.ts";
import { mergeShards } from "../../workflows/batch/folder/shards.ts";
import type { Executor } from "../../workflows/batch/plan/task.ts";
import { type BatchOptions, checkBatch, runBatch } from "../../workflows/batch/run-batch.ts";
import type { BatchIndex, JobEntry, Shard } from "../../workflows/batch/types.ts";
import { EXIT_BAD_INPUT, EXIT_CRASH } from "../exit-codes.ts";
import { BatchReport } from "../printing/batch-report.ts";
import { print, printNote } from "../printing/print.ts";
import { listenForStop } from "../stop-signal.ts";

export interface BatchFlags {
  out?: string;
  parametersOnly?: boolean;
  dryRun?: boolean;
  threads?: number;
  shard?: Shard;
  queue?: string;
}

export interface WorkerFlags {
  queue: string;
  threads?: number;
  shared?: string;
}

export async function runBatchCommand(paths: readonly string[], flags: BatchFlags): Promise<void> {
  const { out, queue, dryRun = false } = flags;
  if (!out && !dryRun) throw new InputError("--out is missing. Name the folder for the results.");
  const report = new BatchReport(dryRun);
  const signal = listenForStop();
  const options: BatchOptions = {
    content: flags.parametersOnly ? "parameters" : "everything",
    threadCount: flags.threads ?? availableParallelism(),
    shard: flags.shard,
    connect: queue === undefined ? undefined : (workFolder) => connectQueue(queue, workFolder, report.note),
    signal,
    observer: report,
  };
  try {
    const running = out && !dryRun ? runBatch(paths, out, options) : checkBatch(paths, out, options);
    const index = await running.finally(() => report.finish());
    if (out && !dryRun) print(describeRun(index, out, report.upToDateCount));
    else if (!signal.aborted) print(describeCheck(index));
    if (countOf(index, "failed") > 0) process.exitCode ??= report.hasCrash ? EXIT_CRASH : EXIT_BAD_INPUT;
  } catch (error) {
    if (error !== signal.reason) throw error;
  }
}

/** BullMQ is slow to import, and a local batch has no use for it. */
async function connectQueue(url: string, workFolder: string, note: (text: string) => void): Promise<Executor> {
  const { Submitter } = await import("../../workflows/batch/queue/submitter.ts");
  return Submitter.connect(url, workFolder, note);
}

export async function runWorkerCommand({
  queue,
  threads = availableParallelism(),
  shared,
}: WorkerFlags): Promise<void> {
  const signal = listenForStop();
  const { runWorker } = await import("../../workflows/batch/queue/worker.ts");
  await runWorker({ url: queue, threadCount: threads, sharedFolder: shared, signal, note: printNote });
  // Stopping is the only way for a worker to end. With Redis away, BullMQ would wait for it before closing.
  process.exit(0);
}

export async function runMergeCommand(folders: readonly string[], out: string): Promise<void> {
  const index = await mergeShards(folders, out);
  print(describeRun(index, out, 0));
  if (countOf(index, "done") < index.jobs.length) process.exitCode = EXIT_BAD_INPUT;
}

function countOf({ jobs }: BatchIndex, status: JobEntry["status"]): number {
  return jobs.filter((job) => job.status === status).length;
}

function tally({ jobs, shard }: BatchIndex, counts: Record<string, number>): string {
  const parts = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? counted(count, what, what) : []));
  const where = shard ? ` in shard ${shard.index}/${shard.count}` : "";
  return `${counted(jobs.length, "job")}${where}${parts.length > 0 ? ": " : ""}${parts.join(", ")}.`;
}

function describeCheck(index: BatchIndex): string {
  const [done, failed, pending] = (["done", "failed", "pending"] as const).map((status) => countOf(index, status));
  return `${tally(index, { "ready to run": pending, "up to date": done, "with a fault": failed })} Nothing was written.`;
}

function describeRun(index: BatchIndex, folder: string, upToDateCount: number): string {
  const [done, failed, pending] = (["done", "failed", "pending"] as const).map((status) => countOf(index, status));
  return [
    tally(index, { done: done - upToDateCount, "skipped as up to date": upToDateCount, failed, "not run": pending }),
    `Table: ${join(folder, SUMMARY_FILE)}`,
    ...(failed > 0 ? [`Failures: ${join(folder, FAILURES_FILE)}`] : []),
    ...(pending > 0 ? ["The batch was stopped. Run it again to go on."] : []),
  ].join("\n");
}
