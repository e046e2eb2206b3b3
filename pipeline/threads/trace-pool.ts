import { Worker } from "node:worker_threads";
import { type Batch, type BatchRunner, traceBatch } from "../../tracing/scattered/batch.ts";
import { packagePath } from "../files/package-path.ts";
import type { BatchMessage, ErrandMessage, ErrandReply } from "./messages.ts";

type Tallies = Float32Array<ArrayBuffer>;

interface Pending<Answer> {
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

interface Order extends Pending<Tallies> {
  batch: Batch;
}

export interface TracePool extends BatchRunner {
  close(): Promise<void>;
}

/** A worker holds a second batch, since the calling thread cannot hand it one while tracing its own. */
const ORDERS_PER_WORKER = 2;

export class TraceWorker {
  readonly orders: Pending<unknown>[] = [];
  ready = false;
  hasEnded = false;
  /** While there are any, it is given no rays: the batches after them would wait. */
  errandCount = 0;
  private last?: Batch;
  // Options such as --input-type or --inspect are meant for the caller's own entry point.
  private readonly thread = new Worker(packagePath("dist", "trace.worker.js"), { execArgv: [] });

  constructor(onFree: () => void) {
    this.thread.on("message", (message: unknown) => {
      if (message === "ready") this.ready = true;
      else this.orders.shift()?.resolve(message);
      // An idle pool does not keep the process alive.
      if (this.orders.length === 0) this.thread.unref();
      onFree();
    });
    this.thread.on("error", (error) => this.fail(error));
    this.thread.on("exit", () => this.fail(new Error("A tracing thread stopped.")));
  }

  send(order: Order): void {
    const { batch } = order;
    const message: BatchMessage = {
      ...batch,
      tree: batch.tree === this.last?.tree ? undefined : batch.tree,
      plan: batch.plan === this.last?.plan ? undefined : batch.plan,
    };
    this.thread.ref();
    this.thread.postMessage(message, [batch.tallies.buffer]);
    this.last = batch;
    this.orders.push(order);
  }

  runErrand(message: ErrandMessage): Promise<ErrandReply> {
    if (this.hasEnded) return Promise.resolve({});
    this.thread.postMessage(message);
    this.thread.ref();
    this.errandCount++;
    return new Promise((settle, reject) => {
      const resolve = (reply: ErrandReply): void => {
        this.errandCount--;
        settle(reply);
      };
      this.orders.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.fail(new Error("The trace pool was closed."));
    // A message still on its way must not let go of the thread while we wait for its end.
    this.thread.removeAllListeners("message").ref();
    await this.thread.terminate();
  }

  private fail(error: unknown): void {
    this.ready = false;
    this.hasEnded = true;
    for (const order of this.orders.splice(0)) order.reject(error);
  }
}

/** Kept apart from the pools themselves, which are public. */
const workersByPool = new WeakMap<BatchRunner, TraceWorker[]>();

/**
 * Traces on `threadCount` threads. The calling thread is one of them: it is warm already, and can begin while the
 * others are still starting.
 */
export function createTracePool(threadCount: number): TracePool {
  const waiting: Order[] = [];
  const workers = Array.from({ length: threadCount - 1 }, () => new TraceWorker(shareOut));
  let ownTurnIsSet = false;

  function shareOut(): void {
    for (let held = 0; held < ORDERS_PER_WORKER; held++) {
      for (const worker of workers) {
        // The last batch is worth more to an idle calling thread than as a worker's second.
        const isFree = worker.ready && worker.errandCount === 0 && worker.orders.length === held;
        const order = isFree && waiting.length > held && waiting.shift();
        if (order) worker.send(order);
      }
    }
    if (waiting.length === 0 || ownTurnIsSet) return;
    ownTurnIsSet = true;
    setImmediate(traceOwnBatch);
  }

  function traceOwnBatch(): void {
    ownTurnIsSet = false;
    const order = waiting.shift();
    shareOut();
    try {
      order?.resolve(traceBatch(order.batch));
    } catch (error) {
      order?.reject(error);
    }
  }

  const pool: TracePool = {
    threadCount,
    run: (batch) =>
      new Promise((resolve, reject) => {
        waiting.push({ batch, resolve, reject });
        shareOut();
      }),
    async close() {
      await Promise.all(workers.map((worker) => worker.close()));
    },
  };
  workersByPool.set(pool, workers);
  return pool;
}

/** None if the runner is not a pool. One that is still starting does its errands once it has. */
export function workersOf(runner: BatchRunner | undefined): TraceWorker[] {
  return ((runner && workersByPool.get(runner)) ?? []).filter(({ hasEnded }) => !hasEnded);
}
