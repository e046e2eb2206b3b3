import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../base/random.ts";
import { CLI, scratchFolder } from "../support/command.ts";
import { box, toObj } from "../tracing/shapes.ts";

const TICKS_PER_SECOND = 100;

/** A folder of scenes, each with a room of its own from 4 × 3 × 2.5 to 10 × 8 × 4 m. Tracing is as by default. */
export function smallRooms(count: number, output?: { sampleRate: number }) {
  const folder = scratchFolder();
  for (let index = 0; index < count; index++) {
    const random = seededRandom(index);
    const [x, y, z] = [4 + 6 * random(), 3 + 5 * random(), 2.5 + 1.5 * random()];
    const scene = {
      model: { file: `room-${index}.obj`, up: "z" },
      materials: { "*": { absorption: 0.1 + 0.3 * random(), scattering: 0.3 } },
      sources: [{ name: "talker", position: [0.25 * x, 0.3 * y, 1.5] }],
      receivers: [{ name: "listener", position: [0.7 * x, 0.6 * y, 1.2] }],
      output,
    };
    writeFileSync(join(folder, scene.model.file), toObj(box(x, y, z)));
    writeFileSync(join(folder, `room-${index}.json`), JSON.stringify(scene));
  }
  return folder;
}

function readProcess(id: number | string | undefined, file: string) {
  try {
    return readFileSync(`/proc/${id}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** Of a process itself, or of the children that it has waited for. NaN outside Linux. */
export function cpuSeconds(id: number | undefined, whose: "own" | "children's" = "own") {
  const fields = readProcess(id, "stat").split(") ").at(-1)?.split(" ") ?? [];
  const first = whose === "own" ? 11 : 13;
  return (Number(fields[first]) + Number(fields[first + 1])) / TICKS_PER_SECOND;
}

function treeMegabytes(id: number | string | undefined): number {
  const children = readProcess(id, `task/${id}/children`).match(/\d+/g) ?? [];
  const own = Number.parseInt(readProcess(id, "status").split("VmRSS:")[1], 10) / 1024;
  return children.reduce((total, child) => total + (treeMegabytes(child) || 0), own);
}

export function megabytesIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return paths.reduce((total, path) => total + statSync(join(folder, path)).size, 0) / 1e6;
}

/** Runs `auralize batch`, and samples the resident memory of all its processes as the jobs appear. */
export async function measureBatch(args: string[], { program = CLI, out = join(scratchFolder(), "out") } = {}) {
  const [startedAt, cpuBefore] = [performance.now(), cpuSeconds(process.pid, "children's")];
  const child = spawn(process.execPath, [program, "batch", ...args, "--out", out], { stdio: "ignore" });
  const samples: { doneCount: number; megabytes: number; ownCpuSeconds: number }[] = [];
  const timer = setInterval(() => {
    const doneCount = existsSync(out) ? readdirSync(out).filter((name) => !name.includes(".")).length : 0;
    const sample = { doneCount, megabytes: treeMegabytes(child.pid), ownCpuSeconds: cpuSeconds(child.pid) };
    if (sample.megabytes > 0) samples.push(sample);
  }, 100);
  const status = await new Promise((resolve) => child.on("close", resolve));
  clearInterval(timer);
  if (status !== 0) throw new Error(`auralize batch ${args.join(" ")} exited with ${status}.`);
  const seconds = (performance.now() - startedAt) / 1000;
  return { out, seconds, cpuSeconds: cpuSeconds(process.pid, "children's") - cpuBefore, samples };
}
