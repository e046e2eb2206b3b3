import type { BatchRunner } from "../../tracing/scattered/batch.ts";
import type { ErrandName } from "./messages.ts";
import { type TraceWorker, workersOf } from "./trace-pool.ts";

/** Work other than rays that a pool's workers can take on. Both its order and its answer are plain data. */
export interface Errand<Order, Answer> {
  /** By which run/trace.worker.ts finds it. */
  name: ErrandName;
  run(order: Order): Promise<Answer>;
}

/** A piece of work, and the order for it if a worker could do it as well. */
export interface Task<Order, Answer> {
  here(): Promise<Answer>;
  order?: Order;
}

/** The worker with the least to do, if that is under `orderCount` orders. */
export function freeWorker(runner: BatchRunner | undefined, orderCount = Infinity): TraceWorker | undefined {
  const free = workersOf(runner).filter(({ orders }) => orders.length < orderCount);
  return free.sort((a, b) => a.orders.length - b.orders.length)[0];
}

/** What fails on the worker is done again here, which throws the error with its class and its cause. */
export async function delegate<Order, Answer>(
  worker: TraceWorker,
  { name }: Errand<Order, Answer>,
  { order, here }: Task<Order, Answer>,
): Promise<Answer> {
  const reply = await worker.runErrand({ errand: name, order });
  return "answer" in reply ? (reply.answer as Answer) : here();
}

/** Does the tasks on all the runner's threads. If one fails, those that have begun still end before this does. */
export async function shareTasks<Order, Answer>(
  runner: BatchRunner | undefined,
  errand: Errand<Order, Answer>,
  tasks: readonly Task<Order, Answer>[],
  afterErrand: () => void,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  const waiting = [...tasks.keys()];
  const work = async (worker?: TraceWorker): Promise<void> => {
    for (;;) {
      const place = waiting.findIndex((index) => !worker || tasks[index].order !== undefined);
      if (place < 0) return;
      const [index] = waiting.splice(place, 1);
      answers[index] = await (worker ? delegate(worker, errand, tasks[index]) : tasks[index].here());
      if (worker) afterErrand();
    }
  };
  const threads = [work(), ...workersOf(runner).map(work)];
  await Promise.all(threads).catch(async (error: unknown) => {
    waiting.length = 0;
    await Promise.allSettled(threads);
    throw error;
  });
  return answers;
}
