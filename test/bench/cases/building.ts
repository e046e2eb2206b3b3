import { sum } from "../../../base/statistics.ts";
import { traceScene } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { assemble, officeBlock } from "../../scene/spaces/buildings.ts";
import { compare, cpuSeconds, type Row, repeat, spread } from "../measure.ts";

/** The office in that column, row and storey, with the same places in it. */
function officeScene(column: number, row: number, storey: number) {
  const at = (x: number, y: number, z: number) => [7.2 * column + x, 5.2 * row + y, 3.2 * storey + z];
  return {
    model: { file: "a.ifc", space: `${storey}.${row}.${column}` },
    materials: { "*": { absorption: 0.15, scattering: 0.3 } },
    sources: [{ name: "voice", position: at(2, 2, 1.5) }],
    receivers: [{ name: "desk", position: at(5, 3, 1.2) }],
    tracing: { rays: 50_000 },
  };
}

/** One room in the middle of an IFC building of 600, beside a file that holds that room alone. */
export async function* run(): AsyncIterable<Row> {
  const scenes: PreparedScene[] = [];
  const prepare = (...args: Parameters<typeof assemble>) =>
    cpuSeconds(async () => scenes.push(await assemble(...args)));
  const building = await prepare(officeBlock(10, 10, 6), officeScene(4, 5, 3));
  const alone = await prepare(officeBlock(1, 1, 1), officeScene(0, 0, 0));
  const [figures, figuresAlone] = scenes.map(
    ({ space }) => `${space.volumeCubicMetres?.toFixed(1)} m³, ${sum(space.surfaceAreasSquareMetres).toFixed(1)} m²`,
  );
  yield {
    work: "One room of 600 from IFC: read and cut out, CPU",
    ours: `${spread([building], "s")}; ${figures}`,
    baseline: `the room alone: ${spread([alone], "s")}; ${figuresAlone}`,
  };
  const pairs = await repeat(3, async () => [
    await cpuSeconds(() => traceScene(scenes[0])),
    await cpuSeconds(() => traceScene(scenes[1])),
  ]);
  yield compare("One room of 600 from IFC: trace 50,000 rays, CPU", "the room alone", "s", pairs);
}
