import type { Executor, Outcome, Task } from "../plan/task.ts";
import { Lane } from "./lane.ts";
import { SharedTraces, type TraceTurn } from "./shared-traces.ts";

const SETTLING_MILLISECONDS = 20;

/**
 * Runs up to one job a core, and shares the cores out among those that are running. So many jobs get one core each,
 * and the last, or the only one, or one whose trace the others wait for, gets them all.
 */
export class LanePool implements Executor {
  readonly #idle: Lane[] = [];
  /** With the number of threads that each was last told to use. */
  readonly #busy = new Map<Lane, number>();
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
      return await this.#runInLane(task, turn, signal);
    } finally {
      turn?.leave();
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await Promise.all([...this.#idle.splice(0), ...this.#busy.keys()].map((lane) => lane.stop()));
  }

  async #runInLane(task: Task, turn: TraceTurn | undefined, signal: AbortSignal): Promise<Outcome> {
    const lane = this.#takeLane(task.modelKey);
    const stop = (): void => void lane.stop();
    signal.addEventListener("abort", stop);
    this.#busy.set(lane, 1);
    this.#shareCoresSoon();
    try {
      const outcome = await lane.run({ threadCount: 1, task, sharedTrace: turn?.trace }, () => turn?.markSaved?.());
      // After a crash, nothing in the lane's memory can be trusted.
      if (outcome.failure?.kind === "crash") await lane.stop();
      signal.throwIfAborted();
      return outcome;
    } finally {
      signal.removeEventListener("abort", stop);
      this.#busy.delete(lane);
      if (lane.isAlive) this.#idle.push(lane);
      this.#shareCoresSoon();
    }
  }

  #takeLane(modelKey: string): Lane {
    while (this.#idle.length > 0) {
      const [lane] = this.#idle.splice(
        Math.max(
          0,
          this.#idle.findIndex((idle) => idle.modelKey === modelKey),
        ),
        1,
      );
      if (lane.isAlive) return lane;
    }
    return new Lane();
  }

  /** A core that is free only for the moment between two jobs is not worth lending. */
  #shareCoresSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#shareCores(), SETTLING_MILLISECONDS).unref();
  }

  #shareCores(): void {
    for (const [position, [lane, told]] of [...this.#busy].entries()) {
      const threadCount = Math.max(1, Math.ceil((this.capacity - position) / this.#busy.size));
      if (threadCount !== told) lane.send({ threadCount });
      this.#busy.set(lane, threadCount);
    }
  }
}
