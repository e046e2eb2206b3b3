import { setMaxListeners } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { isJobFolder, publishJob } from "./folder/job-folder.ts";
import type { BatchPlan, PlannedJob } from "./plan/plan-batch.ts";
import { type Executor, type Failure, failureOf, type Outcome } from "./plan/task.ts";
import type { BatchIndex, JobEntry } from "./types.ts";

export interface BatchObserver {
  note(text: string): void;
  warnings(job: string, warnings: readonly string[]): void;
  /** Told once, with the number of jobs that are not up to date. */
  started(workCount: number, jobCount: number): void;
  ended(job: JobEntry, failure: Failure | undefined): void;
}

/** Without one, jobs are only checked. */
interface Destination {
  folder: string;
  workFolder: string;
}

/** A job's fault is its own. A full disk or a lost queue stops them all. */
export async function runJobs(
  plan: BatchPlan,
  work: readonly PlannedJob[],
  executor: Executor,
  { signal: stopSignal, observer }: { signal: AbortSignal; observer: BatchObserver },
  destination?: Destination,
): Promise<void> {
  const fatal = new AbortController();
  const signal = AbortSignal.any([stopSignal, fatal.signal]);
  setMaxListeners(0, signal);
  observer.started(work.length, plan.jobs.length);

  const runOne = async (planned: PlannedJob, position: number): Promise<Outcome> => {
    if (planned.failure) return { failure: planned.failure };
    const { task, inputPaths } = await plan.taskFor(planned);
    if (!destination) return executor.run(task, signal, inputPaths);
    const finished = join(destination.workFolder, `job-${position}`);
    const outcome = await executor.run({ ...task, folder: finished }, signal, inputPaths);
    const folder = join(destination.folder, planned.entry.folder);
    try {
      if (!outcome.failure) await publishJob(finished, folder, [planned.job.file, ...inputPaths.values()]);
      return outcome;
    } catch (error) {
      return { failure: failureOf(error) };
    } finally {
      rmSync(finished, { recursive: true, force: true });
    }
  };
  const remaining = work.entries();
  const takeTurns = async (): Promise<void> => {
    for (const [position, planned] of remaining) {
      signal.throwIfAborted();
      const { failure, warnings = [] } = await runOne(planned, position);
      if (failure?.kind === "disk") throw diskFull(destination?.folder, plan.index);
      if (failure) markFailed(planned.entry, failure, destination?.folder);
      else if (destination) planned.entry.status = "done";
      observer.warnings(planned.entry.name, warnings);
      observer.ended(planned.entry, failure);
    }
  };
  const turns = Array.from({ length: Math.min(executor.capacity, work.length) }, takeTurns);
  await Promise.all(turns.map((turn) => turn.catch((error: unknown) => fatal.abort(error))));
  if (!stopSignal.aborted) fatal.signal.throwIfAborted();
}

function markFailed(entry: JobEntry, { cause }: Failure, folder: string | undefined): void {
  const hasEarlierResult = folder !== undefined && isJobFolder(join(folder, entry.folder));
  entry.status = "failed";
  entry.cause = hasEarlierResult ? `${cause} The job's folder still holds an earlier result.` : cause;
}

function diskFull(folder: string | undefined, { jobs }: BatchIndex): InputError {
  const doneCount = jobs.filter(({ status }) => status === "done").length;
  return new InputError(
    `${folder}: the disk is full, or its quota is used up, with ${doneCount} of ${jobs.length} jobs done. ` +
      "Free some space, and run the same command to go on.",
  );
}
