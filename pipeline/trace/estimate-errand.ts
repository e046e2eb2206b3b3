import { setImmediate } from "node:timers/promises";
import { type BinnedField, type Estimate, estimateBinned } from "../../acoustics/parameters/estimate.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import { delegate, type Errand, freeWorker } from "../threads/errands.ts";

/** These are estimated here, so that a few receivers do not wait for a worker to warm up. */
const UNSHARED_COUNT = 32;
const ORDERS_PER_WORKER = 4;

export const ESTIMATE_ERRAND: Errand<BinnedField, Estimate> = {
  name: "estimate",
  run: async (binned) => estimateBinned(binned),
};

/** Shares out the estimates of a seat map, each of which is worked out again for every group of rays. */
export async function estimateOn(runner: BatchRunner | undefined, fields: Iterable<BinnedField>): Promise<Estimate[]> {
  const estimates: (Estimate | Promise<Estimate>)[] = [];
  for (const order of fields) {
    const isShared = estimates.length >= UNSHARED_COUNT && (runner?.threadCount ?? 1) > 1;
    // The workers' answers come in only when the event loop turns.
    if (isShared) await setImmediate();
    const worker = isShared && freeWorker(runner, ORDERS_PER_WORKER);
    const estimate = worker && delegate(worker, ESTIMATE_ERRAND, { order, here: () => ESTIMATE_ERRAND.run(order) });
    if (estimate) estimate.catch(() => undefined);
    estimates.push(estimate || estimateBinned(order));
  }
  return Promise.all(estimates);
}
