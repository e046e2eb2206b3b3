import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { Redis } from "ioredis";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { CLI, scratchFolder } from "../support/command.ts";
import { lacks } from "../support/tools.ts";
import { startRedis } from "../workflows/batch/redis.ts";
import { cpuSeconds, measureBatch, megabytesIn, smallRooms } from "./batches.ts";
import { type Row, spread } from "./measure.ts";

/** What one job costs each party, from which docs/batches.md works out what limits a cluster. */
async function* measureQueue(kind: string, jobCount: number, args: string[], isShared: boolean): AsyncIterable<Row> {
  const server = await startRedis();
  const client = new Redis(server.url);
  const cpuBefore = cpuSeconds(process.pid, "children's");
  const out = join(scratchFolder(), "out");
  const flags = isShared ? ["--shared", dirname(out)] : [];
  const worker = spawn(process.execPath, [CLI, "worker", "--queue", server.url, ...flags], { stdio: "ignore" });
  try {
    const batch = await measureBatch([...args, "--queue", server.url], { out });
    worker.kill();
    await once(worker, "close");
    const workerSeconds = cpuSeconds(process.pid, "children's") - cpuBefore - batch.cpuSeconds;
    const info = await client.info();
    const read = (name: string) => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)?.[1]);
    // The submitter's start is paid once, so its time counts from the first job that arrives.
    const first = batch.samples.find(({ doneCount }) => doneCount > 0) ?? batch.samples[0];
    const submitterSeconds = (batch.cpuSeconds - first.ownCpuSeconds) / (jobCount - first.doneCount);
    const figures: [string, number, string][] = [
      ["worker CPU a job", workerSeconds / jobCount, "s"],
      ["submitter CPU a job", 1000 * submitterSeconds, "ms"],
      ["that over the worker's", (100 * submitterSeconds) / (workerSeconds / jobCount), "%"],
      ["Redis CPU a job", (1000 * (read("used_cpu_sys") + read("used_cpu_user"))) / jobCount, "ms"],
      ["into Redis a job", read("total_net_input_bytes") / 1e6 / jobCount, "MB"],
      ["on disk a job", megabytesIn(batch.out) / jobCount, "MB"],
      ["Redis's peak memory", read("used_memory_peak") / 1e6, "MB"],
    ];
    for (const [what, value, unit] of figures) yield { work: `${kind}: ${what}`, ours: spread([value], unit) };
    rmSync(batch.out, { recursive: true });
  } finally {
    worker.kill();
    client.disconnect();
    await server.stop();
  }
}

export async function* measureQueues(isShared: boolean): AsyncIterable<Row> {
  if (lacks("redis-server", "the queue benchmark")) return;
  const hall = [packagePath("rooms", "symphony-hall.sweep.json")];
  yield* measureQueue("the hall, with playback", 12, hall, isShared);
  yield* measureQueue("small rooms, responses", 40, [smallRooms(40)], isShared);
  if (!isShared) yield* measureQueue("small rooms, parameters", 40, [smallRooms(40), "--parameters-only"], isShared);
}
