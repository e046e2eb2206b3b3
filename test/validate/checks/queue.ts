import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { auralize, CLI } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import { lacks } from "../../support/tools.ts";
import { freePort, startRedis } from "../../workflows/batch/redis.ts";
import type { Check } from "../check.ts";

export async function run(): Promise<Check[]> {
  if (lacks("redis-server", "the checks of the queue")) return [];
  const restricted = await startRedis(() => [
    "--user",
    "plain",
    "on",
    ">secret",
    "~auralize:*",
    "+@all",
    "-@dangerous",
  ]);
  const busPort = await freePort();
  const cluster = await startRedis(() => ["--cluster-enabled", "yes", "--cluster-port", `${busPort}`]);
  const admin = new Redis(cluster.url);
  try {
    await admin.call("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
    const first = await checkBatch("a user with +@all -@dangerous", restricted.url.replace("//", "//plain:secret@"));
    while (!String(await admin.call("CLUSTER", "INFO")).includes("cluster_state:ok")) await sleep(100);
    return [first, await checkBatch("cluster-enabled yes", cluster.url)];
  } finally {
    admin.disconnect();
    await Promise.all([restricted.stop(), cluster.stop()]);
  }
}

async function checkBatch(name: string, url: string): Promise<Check> {
  const worker = spawn(process.execPath, [CLI, "worker", "--queue", url, "--threads", "1"], {
    stdio: "ignore",
    timeout: 120_000,
    killSignal: "SIGKILL",
  });
  const ended = once(worker, "close");
  const { path, out } = writeScene({ tracing: { rays: 200, specularOrder: 1, maxSeconds: 0.3 } });
  const { status } = await auralize(["batch", path, "--out", out, "--queue", url]);
  worker.kill("SIGTERM");
  const [code, signal] = await ended;
  return {
    name,
    found: `batch exits with ${status}, the worker with ${code ?? signal}`,
    required: "the job is done, and SIGTERM stops the worker",
    passed: status === 0 && signal === null,
  };
}
