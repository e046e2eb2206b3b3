import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import type { Batch, BatchRunner } from "../../../tracing/scattered/batch.ts";

/** A runner whose `threadCount` may be changed in the middle of a trace. */
export class ElasticRunner implements BatchRunner {
  threadCount = 1;
  readonly #alone = createTracePool(1);
  #shared = { pool: this.#alone, runningCount: 0 };

  async run(batch: Batch): ReturnType<BatchRunner["run"]> {
    // The threads are kept for the next time that cores are free.
    if (this.threadCount === 1) return this.#alone.run(batch);
    if (this.#shared.pool.threadCount !== this.threadCount) {
      if (this.#shared.runningCount === 0) void this.#shared.pool.close();
      this.#shared = { pool: createTracePool(this.threadCount), runningCount: 0 };
    }
    const shared = this.#shared;
    shared.runningCount++;
    try {
      return await shared.pool.run(batch);
    } finally {
      if (--shared.runningCount === 0 && shared !== this.#shared) void shared.pool.close();
    }
  }
}
