import { Worker } from "node:worker_threads";
import type { SharedGrid } from "../../waves/engine/stepper.ts";
import { packagePath } from "../files/package-path.ts";

/** With fewer slabs than this each, threads wait for one another more than they work. */
const LEAST_SLABS_PER_THREAD = 2;

/** Starts threads that step a grid with the calling one, and gives a function that stops them. */
export function startAssistants(grid: SharedGrid, threadCount: number): () => void {
  const length = Math.min(threadCount, Math.floor(grid.slabCount / LEAST_SLABS_PER_THREAD)) - 1;
  const workers = Array.from({ length }, () =>
    // One that fails to start takes no tasks, and the others do its share.
    new Worker(packagePath("dist", "waves.worker.js"), { workerData: grid, execArgv: [] }).on("error", () => {}),
  );
  return () => {
    for (const worker of workers) void worker.terminate();
  };
}
