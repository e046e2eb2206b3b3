import type { Executor, Outcome, Task } from "../plan/task.ts";
import { JobProcess } from "./job-process.ts";
import { SharedTraces, type TraceTurn } from "./shared-traces.ts";

const SETTLING_MILLISECONDS = 20;

/**
 * Runs up to one job a core, and shares the cores out among those that are running. So many jobs get one core each,
 * and the last, or the only one, or one whose trace the others wait for, gets them all.
 */
export class ProcessPool implements Executor {
  readonly #idle: JobProcess[] = [];
  /** With the number of threads that each was last told to use. */
  readonly #busy = new Map<JobProcess, number>();
  readonly #traces?: SharedTraces;
  #timer?: NodeJS.Timeout;

  /** Without a `workFolder`, no trace is shared. */
  constructor(
    readonly capacity: number,
    workFolder?: string,
  ) {
    this.#traces = workFolder === undefined ? undefined : new SharedTraces(workFolder, capacity);
  }

  async run(task: Task, signal: AbortSignal): Promise<Outcome> {
    const turn = task.traceKey === undefined ? undefined : await this.#traces?.join(task.traceKey);
    try {
      signal.throwIfAborted();
      return await this.#runInProcess(task, turn, signal);
    } finally {
      turn?.leave();
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await Promise.all([...this.#idle.splice(0), ...this.#busy.keys()].map((jobProcess) => jobProcess.stop()));
  }

  async #runInProcess(task: Task, turn: TraceTurn | undefined, signal: AbortSignal): Promise<Outcome> {
    const jobProcess = this.#takeProcess(task.modelKey);
    const stop = (): void => void jobProcess.stop();
    signal.addEventListener("abort", stop);
    this.#busy.set(jobProcess, 1);
    this.#shareCoresSoon();
    try {
      const outcome = await jobProcess.run({ threadCount: 1, task, sharedTrace: turn?.trace }, () =>
        turn?.markSaved?.(),
      );
      // After a crash, nothing in the job process's memory can be trusted.
      if (outcome.failure?.kind === "crash") await jobProcess.stop();
      signal.throwIfAborted();
      return outcome;
    } finally {
      signal.removeEventListener("abort", stop);
      this.#busy.delete(jobProcess);
      if (jobProcess.isAlive) this.#idle.push(jobProcess);
      this.#shareCoresSoon();
    }
  }

  #takeProcess(modelKey: string): JobProcess {
    while (this.#idle.length > 0) {
      const [jobProcess] = this.#idle.splice(
        Math.max(
          0,
          this.#idle.findIndex((idle) => idle.modelKey === modelKey),
        ),
        1,
      );
      if (jobProcess.isAlive) return jobProcess;
    }
    return new JobProcess();
  }

  /** A core that is free only for the moment between two jobs is not worth lending. */
  #shareCoresSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#shareCores(), SETTLING_MILLISECONDS).unref();
  }

  #shareCores(): void {
    for (const [position, [jobProcess, told]] of [...this.#busy].entries()) {
      const threadCount = Math.max(1, Math.ceil((this.capacity - position) / this.#busy.size));
      if (threadCount !== told) jobProcess.send({ threadCount });
      this.#busy.set(jobProcess, threadCount);
    }
  }
}
