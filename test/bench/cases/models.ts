import { spawnSync } from "node:child_process";
import { appendFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { median } from "../../../base/statistics.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { dxf, dxfFace } from "../../geometry/model-files.ts";
import { scratchFolder } from "../../support/command.ts";
import { reliefBox } from "../../tracing/shapes.ts";
import { type Row, spread } from "../measure.ts";

const RUNS = 3;

/** What `check` and `render` do before the first ray, in a process of its own so that its peak memory is its own. */
const READ_AND_PREPARE = `
  import { estimateVolume } from "./geometry/volume.ts";
  import { loadModel } from "./pipeline/model/load-model.ts";
  import { prepareRoom } from "./tracing/prepare.ts";
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const { room } = await loadModel(process.argv[2]);
  estimateVolume(room);
  prepareRoom(room);
  const { user, system } = process.cpuUsage(cpuAtStart);
  console.log(JSON.stringify({
    seconds: (performance.now() - start) / 1e3,
    cpuSeconds: (user + system) / 1e6,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }));`;

export async function* run(): AsyncIterable<Row> {
  const program = await bundle();
  let tenthSeconds: number | undefined;
  for (const triangleCount of [10_000, 100_000, 1_000_000]) {
    const path = writeHall(triangleCount);
    const runs = Array.from({ length: RUNS }, () => measure(program, path));
    const all = (figure: string) => runs.map((one) => one[figure]);
    yield {
      work: `DXF of ${triangleCount.toLocaleString("en")} 3DFACEs, ${Math.round(statSync(path).size / 2 ** 20)} MB: read and prepare`,
      ours: `${spread(all("seconds"), "s")}, CPU ${spread(all("cpuSeconds"), "s")}, ${spread(all("megabytes"), "MB")}`,
      baseline: tenthSeconds ? "a tenth the size" : "",
      ratio: tenthSeconds ? `${spread([median(all("seconds")) / tenthSeconds], "×")} the time` : "",
    };
    tenthSeconds = median(all("seconds"));
    rmSync(path);
  }
}

/** Bundled as the command is, so that no time goes on compiling TypeScript. */
async function bundle() {
  const outdir = scratchFolder();
  const stdin = { contents: READ_AND_PREPARE, resolveDir: packagePath() };
  await build({
    stdin,
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["web-ifc", "rhino3dm"],
  });
  return join(outdir, "stdin.mjs");
}

function measure(program: string, path: string): Record<string, number> {
  const child = spawnSync(process.execPath, [program, path], { encoding: "utf8" });
  if (child.status !== 0) throw new Error(`reading ${path} failed:\n${child.stderr}`);
  return JSON.parse(child.stdout);
}

/** The hardest case for its size: a record for each triangle, and nearly a plane for each too. */
function writeHall(triangleCount: number) {
  const path = join(scratchFolder(), "hall.dxf");
  const polygons = reliefBox([40, 23, 18], triangleCount, 0.05);
  const [head, tail] = dxf({ ENTITIES: ["FACES"] }).split("FACES\r\n");
  writeFileSync(path, head);
  for (let first = 0; first < polygons.length; first += 10_000) {
    const groups = polygons.slice(first, first + 10_000).flatMap(dxfFace);
    appendFileSync(path, `${groups.join("\r\n")}\r\n`);
  }
  appendFileSync(path, tail);
  return path;
}
