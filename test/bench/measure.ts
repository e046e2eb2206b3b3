import { spawnSync } from "node:child_process";
import { median } from "../../base/statistics.ts";
import { CLI } from "../support/command.ts";

export interface Row {
  work: string;
  ours: string;
  baseline?: string;
  ratio?: string;
}

/** "1.23 s (1.2–1.31)": the median, the least and the most. */
export function spread(values: number[], unit: string) {
  const short = (value: number) => Number(value.toPrecision(3));
  const range = values.length > 1 ? ` (${short(Math.min(...values))}–${short(Math.max(...values))})` : "";
  return `${short(median(values))}${unit === "×" ? "" : " "}${unit}${range}`;
}

/** The results of so many runs, after one to warm up. */
export async function repeat<Result>(count: number, run: () => Result | Promise<Result>) {
  const results: Result[] = [];
  for (let index = 0; index <= count; index++) results.push(await run());
  return results.slice(1);
}

/** A row from pairs of [ours, the baseline's] taken together. The ratio is ours over theirs, or for speed the reverse. */
export function compare(work: string, baseline: string, unit: string, pairs: number[][], as?: "speed"): Row {
  const column = (pick: (pair: number[]) => number, unit: string) => spread(pairs.map(pick), unit);
  return {
    work,
    ours: column(([ours]) => ours, unit),
    baseline: `${baseline}: ${column(([, theirs]) => theirs, unit)}`,
    ratio: as
      ? `${column(([ours, theirs]) => theirs / ours, "×")} as fast`
      : column(([ours, theirs]) => ours / theirs, "×"),
  };
}

export async function seconds(work: () => unknown) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

// On Linux a child inherits its parent's maxRSS, so the peak is read from /proc.
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(
  `import { existsSync, readFileSync, writeSync } from "node:fs"; import { isMainThread } from "node:worker_threads";
   const kilobytes = () => existsSync("/proc/self/status")
     ? parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1])
     : process.resourceUsage().maxRSS;
   const microseconds = () => process.cpuUsage().user + process.cpuUsage().system;
   if (isMainThread) process.on("exit", () => writeSync(3, kilobytes() + " " + microseconds()));`,
)}`;

/** Wall time, CPU time and peak resident memory of one whole `auralize` process. */
export function measureCommand(args: string[], program = CLI) {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--import", REPORT_USAGE, program, ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0) throw new Error(`auralize ${args.join(" ")} failed:\n${run.stderr}`);
  const seconds = (performance.now() - start) / 1000;
  const [kilobytes, microseconds] = String(run.output[3]).split(" ").map(Number);
  return { seconds, cpuSeconds: microseconds / 1e6, megabytes: kilobytes / 1024, stdout: run.stdout };
}

/** Of this process and all its threads. */
export async function cpuSeconds(work: () => unknown) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}
