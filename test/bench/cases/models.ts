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
const SMALL_MESHES = 170_000;

/** What `check` and `render` do before the first ray, in a process of its own so that its peak memory is its own. */
const READ_AND_PREPARE = `
  import { estimateVolume } from "./geometry/volume.ts";
  import { loadModel } from "./pipeline/inputs/load-model.ts";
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
  const path = writeSmallMeshes(SMALL_MESHES);
  const { cpuSeconds, megabytes } = measure(program, path);
  const fileMegabytes = statSync(path).size / 2 ** 20;
  yield {
    work: `COLLADA of ${SMALL_MESHES.toLocaleString("en")} meshes, ${Math.round(fileMegabytes)} MB: read and prepare`,
    ours: `CPU ${spread([cpuSeconds], "s")}, ${spread([megabytes], "MB")}`,
    baseline: "the file's size",
    ratio: `${spread([megabytes / fileMegabytes], "×")} the memory`,
  };
  rmSync(path);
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
    external: ["web-ifc", "rhino3dm", "assimpjs", "draco3dgltf", "@node-projects/acad-ts"],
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

/** The hardest case for memory: fourteen elements for every two triangles, as SketchUp writes loose faces. */
function writeSmallMeshes(count: number) {
  const path = join(scratchFolder(), "tiles.dae");
  const params = [..."XYZ"].map((axis) => `<param name="${axis}" type="float"/>`).join("\n");
  function geometry(id: number) {
    const [x, y] = [(id % 500) * 5, Math.floor(id / 500) * 5];
    return `<geometry id="geometry-${id}"><mesh><source id="positions-${id}">
      <float_array id="array-${id}" count="12">${x} ${y} 0 ${x + 4} ${y} 0 ${x + 4} ${y + 4} 0 ${x} ${y + 4} 0</float_array>
      <technique_common><accessor count="4" source="#array-${id}" stride="3">${params}</accessor></technique_common></source>
      <vertices id="vertices-${id}"><input semantic="POSITION" source="#positions-${id}"/></vertices>
      <triangles count="2"><input offset="0" semantic="VERTEX" source="#vertices-${id}"/><p>0 1 2 0 2 3</p></triangles>
      </mesh></geometry>`;
  }
  const each = (write: (id: number) => string) => Array.from({ length: count }, (_, id) => write(id)).join("\n");
  writeFileSync(
    path,
    `<COLLADA><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
    <library_geometries>${each(geometry)}</library_geometries>
    <library_visual_scenes><visual_scene><node>${each((id) => `<instance_geometry url="#geometry-${id}"/>`)}</node>
    </visual_scene></library_visual_scenes></COLLADA>`,
  );
  return path;
}
