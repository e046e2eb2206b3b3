import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { type Executor, failureOf } from "../../../workflows/batch/plan/task.ts";
import { runTask } from "../../../workflows/batch/processes/run-task.ts";
import { type BatchOptions, runBatch } from "../../../workflows/batch/run-batch.ts";
import { CLI } from "../../support/command.ts";
import { SMALL_SCENE, writeScene } from "../../support/scenes.ts";

export const QUICK_SCENE = {
  ...SMALL_SCENE,
  output: { sampleRate: 8000, layout: "stereo" },
  tracing: { rays: 200, specularOrder: 1, maxSeconds: 0.3 },
};

/** A folder with the quick scene, and ways to add to it. */
export function project() {
  const { folder, path, out } = writeScene(QUICK_SCENE);
  const write = (name: string, content: object | string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
    return join(folder, name);
  };
  const scene = (name: string, changes: object = {}) => write(name, { ...QUICK_SCENE, ...changes });
  const sweep = (settings: object, name = "sweep.json") => write(name, { base: "scene.json", ...settings });
  return { folder, path, out, write, scene, sweep };
}

/** Runs jobs on this thread, which spares most tests the start of a process. */
export const inThisProcess: Executor = {
  capacity: 1,
  run: (task) =>
    runTask(task).then(
      (warnings) => ({ warnings }),
      (error) => ({ failure: failureOf(error) }),
    ),
  close: async () => undefined,
};

/** `ran` has the jobs that were not skipped. */
export async function batch(paths: string[], out: string, options: Partial<BatchOptions> = {}) {
  const [ran, notes]: string[][] = [[], []];
  const index = await runBatch(paths, out, {
    content: "everything",
    threadCount: 2,
    connect: async () => inThisProcess,
    signal: new AbortController().signal,
    observer: { note: (text) => notes.push(text), warnings() {}, started() {}, ended: ({ name }) => ran.push(name) },
    ...options,
  });
  return { index, ran: ran.sort(), notes: notes.join("\n") };
}

export const tableOf = (folder: string, name = "summary.csv") => readFileSync(join(folder, name), "utf8");

export async function until(condition: () => unknown) {
  for (let tried = 0; !(await condition()); tried++) {
    if (tried > 10_000) throw new Error(`It never came true: ${condition}`);
    await sleep(10);
  }
}

/** The command, left running. It is killed at the end of the test. */
export function start(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const env = { ...process.env, ...options.env };
  const child = spawn(process.execPath, [CLI, ...args], { ...options, env, stdio: ["ignore", "pipe", "pipe"] });
  const running = { child, output: "", ended: new Promise((resolve) => child.on("close", resolve)) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      running.output += text;
    });
  }
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await running.ended;
  });
  return running;
}
