import { availableParallelism } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { createTracePool } from "../../../../pipeline/threads/trace-pool.ts";
import { traceScene } from "../../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";

const prepared: PreparedScene = { ...workerData, receivers: [] };
const { seatMap } = await traceScene(prepared, { runner: createTracePool(availableParallelism()) });
parentPort?.postMessage(seatMap);
