import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import type { Vector3 } from "../../../base/vector.ts";
import type { ModelOptions } from "../../../geometry/read-model.ts";
import { estimateVolume } from "../../../geometry/volume.ts";
import { loadModel } from "../../../pipeline/inputs/load-model.ts";
import { prepareRoom } from "../../../tracing/prepare.ts";
import { locatePoint } from "../../../tracing/probes/locate.ts";
import type { Check } from "../check.ts";

interface Expected extends ModelOptions {
  file: string;
  area: number;
  areaWithoutDuplicates?: number;
  volume?: number;
  surfaces?: Record<string, number>;
  inside?: Vector3;
}

const AREA_TOLERANCE = 0.005;
const VOLUME_TOLERANCE = 0.02;
/** In m³, as the data folder's README gives them. None of these meshes is one watertight shell. */
const PUBLISHED_VOLUMES = {
  "ptb-rr2-elmia": 11_000,
  "ptb-rr3-studio-open": 378,
  "ptb-rr3-studio-closed": 378,
  "bras-cr2": 146,
};

export async function run(dataFolder: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const expected of JSON.parse(readFileSync(join(dataFolder, "models", "expected.json"), "utf8")) as Expected[]) {
    const path = join(dataFolder, "models", expected.file);
    checks.push(...(expected.area === 0 ? [await checkRefusal(path, expected)] : await checkModel(path, expected)));
  }
  for (const [name, volume] of Object.entries(PUBLISHED_VOLUMES)) {
    const { room } = await loadModel(join(dataFolder, "rooms", name, "model.obj"));
    checks.push(compare(`${name}: volume`, estimateVolume(room), volume, VOLUME_TOLERANCE));
  }
  return checks;
}

async function checkModel(path: string, expected: Expected): Promise<Check[]> {
  const { file, units, up, volume, surfaces, inside } = expected;
  const { room } = await loadModel(path, { units, up });
  const area = room.surfaceAreasSquareMetres.reduce((sum, part) => sum + part);
  const checks = [compare(`${file}: area`, area, expected.areaWithoutDuplicates ?? expected.area, AREA_TOLERANCE)];
  if (volume) checks.push(compare(`${file}: volume`, estimateVolume(room), volume, VOLUME_TOLERANCE));
  if (surfaces) {
    const errors = [...new Set([...Object.keys(surfaces), ...room.surfaceNames])].map((name) =>
      Math.abs(room.surfaceAreasSquareMetres[room.surfaceNames.indexOf(name)] / surfaces[name] - 1),
    );
    const worst = Math.max(...errors);
    const found = `worst of ${errors.length} is ${percent(worst)} off`;
    checks.push({
      name: `${file}: layers`,
      found,
      required: `± ${percent(AREA_TOLERANCE)}`,
      passed: worst <= AREA_TOLERANCE,
    });
  }
  if (inside) {
    const passed = locatePoint(prepareRoom(room), inside).inside;
    checks.push({ name: `${file}: known point`, found: passed ? "inside" : "outside", required: "inside", passed });
  }
  return checks;
}

async function checkRefusal(path: string, { file }: Expected): Promise<Check> {
  const outcome = await loadModel(path).catch((error) => error);
  const passed = outcome instanceof InputError && outcome.message.includes("3DSOLID");
  const required = "refused, naming 3DSOLID";
  return { name: file, found: passed ? required : String(outcome), required, passed };
}

function compare(name: string, found: number | null, required: number, tolerance: number): Check {
  const passed = found !== null && Math.abs(found / required - 1) <= tolerance;
  return { name, found: found?.toPrecision(6) ?? "none", required: `${required} ± ${percent(tolerance)}`, passed };
}

const percent = (share: number) => `${Number((100 * share).toFixed(3))} %`;
