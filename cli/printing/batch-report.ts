import { counted } from "../../base/wording.ts";
import type { Failure } from "../../workflows/batch/plan/task.ts";
import type { BatchObserver } from "../../workflows/batch/run-jobs.ts";
import type { JobEntry } from "../../workflows/batch/types.ts";
import { printNote } from "./print.ts";
import { createProgressBar } from "./progress-bar.ts";

/** How often a line of progress goes to a log, where no bar can be redrawn. */
const LOG_SECONDS = 10;
/** The first jobs also pay for starting up, so the time left waits for this many of them, or this share. */
const PACE_JOBS = 10;
const PACE_SHARE = 0.01;
const MAX_FAILURES_SHOWN = 20;
const MAX_WARNINGS_SHOWN = 8;

/** Tells of a batch on standard error as it runs. */
export class BatchReport implements BatchObserver {
  upToDateCount = 0;
  hasCrash = false;
  readonly #bar = createProgressBar();
  readonly #warnings = new Map<string, { firstJob: string; count: number }>();
  #otherWarningCount = 0;
  #workCount = 0;
  #endedCount = 0;
  #failedCount = 0;
  #startSeconds = 0;
  #loggedSeconds = -Infinity;

  /** A dry run has no file of failures, so it shows them all. */
  constructor(private readonly showsEveryFailure: boolean) {}

  readonly note = (text: string): void => {
    this.#bar.clear();
    printNote(text);
  };

  readonly warnings = (job: string, warnings: readonly string[]): void => {
    for (const warning of warnings) {
      const known = this.#warnings.get(warning);
      if (known) known.count++;
      else if (this.#warnings.size < MAX_WARNINGS_SHOWN) this.#warnings.set(warning, { firstJob: job, count: 1 });
      else this.#otherWarningCount++;
    }
  };

  started(workCount: number, jobCount: number): void {
    this.#workCount = workCount;
    this.upToDateCount = jobCount - workCount;
    this.#startSeconds = performance.now() / 1000;
    if (workCount > 0) this.#bar.show(0, `0 of ${counted(workCount, "job")}`);
  }

  ended({ name, cause }: JobEntry, failure: Failure | undefined): void {
    this.#endedCount++;
    if (failure) {
      this.hasCrash ||= failure.kind === "crash";
      if (++this.#failedCount <= MAX_FAILURES_SHOWN || this.showsEveryFailure)
        this.note(`error: job ${name}: ${cause}`);
    }
    const nowSeconds = performance.now() / 1000;
    const line = describeProgress(
      this.#workCount,
      this.#endedCount,
      this.#failedCount,
      nowSeconds - this.#startSeconds,
    );
    this.#bar.show(this.#endedCount / this.#workCount, line);
    const isDue = nowSeconds - this.#loggedSeconds >= LOG_SECONDS && !failure && this.#endedCount < this.#workCount;
    if (process.stderr.isTTY || !isDue) return;
    this.#loggedSeconds = nowSeconds;
    printNote(line);
  }

  /** Each warning is shown once, however many jobs had it. */
  finish(): void {
    this.#bar.clear();
    for (const [warning, { firstJob, count }] of this.#warnings) {
      printNote(`warning: job ${firstJob}${count > 1 ? ` and ${count - 1} more` : ""}: ${warning}`);
    }
    if (this.#otherWarningCount > 0)
      printNote(`warning: each job's results.json has the other ${this.#otherWarningCount}.`);
  }
}

/** Most failures take no time, so they are left out of the pace. */
export function describeProgress(workCount: number, endedCount: number, failedCount: number, seconds: number): string {
  const secondsLeft = (seconds / (endedCount - failedCount)) * (workCount - endedCount);
  const parts = [`${endedCount} of ${counted(workCount, "job")}`];
  if (failedCount > 0) parts.push(`${failedCount} failed`);
  const hasPace = endedCount - failedCount >= Math.min(PACE_JOBS, PACE_SHARE * workCount);
  if (hasPace) parts.push(`about ${formatDuration(secondsLeft)} left`);
  return parts.join(", ");
}

function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
