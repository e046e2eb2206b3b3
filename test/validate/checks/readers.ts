import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { subtract, type Vector3 } from "../../../base/vector.ts";
import type { Room } from "../../../geometry/room.ts";
import { estimateVolume } from "../../../geometry/volume.ts";
import { loadModel } from "../../../pipeline/inputs/load-model.ts";
import type { Check } from "../check.ts";

const IN_A_WALL: Vector3 = [11.8, 11, 1.5];

const volume = (room: Room, points?: Vector3[]) => `${estimateVolume(room, points)?.toFixed(0)} m³`;
const size = ({ bounds }: Room) =>
  `${subtract(bounds.max, bounds.min)
    .map((side) => side.toFixed(2))
    .join(" × ")} m`;
const place = ({ bounds }: Room) => `at ${bounds.min.map((value) => Number(value.toFixed(3))).join(", ")}`;
const warning = ({ warnings }: Room) => warnings.join().split(":")[0];

/** Paths are from the data folder. */
const FILES: [path: string, required: string, measure: (room: Room) => string, ignore?: string][] = [
  ["../cases/hidden-geometry/frozen-insert.dxf", "Hidden layers were read too", warning],
  ["../cases/hidden-geometry/frozen-insert.dxf", "144 m³", volume, "OPTION-B"],
  ["../cases/hidden-geometry/hidden-block.3dm", "Hidden layers were read too", warning],
  ["../cases/hidden-geometry/hidden-obj.3dm", "Hidden objects were read too", warning],
  ["../cases/hidden-geometry/hidden-obj.3dm", "144 m³", volume, "(hidden)"],
  ["../cases/hidden-geometry/invisible.gltf", "Hidden objects were read too", warning],
  ["../cases/hidden-geometry/invisible.gltf", "144 m³", volume, "(hidden)"],
  ["../cases/gltf-morph-skin/morph.gltf", "288 m³", volume],
  ["../cases/gltf-morph-skin/skin.gltf", "144 m³", volume],
  ["../cases/rhino-far-block/far-block.3dm", "144 m³", volume],
  ["../cases/rhino-far-block/far-mixed.3dm", "8.00 × 6.00 × 3.00 m", size],
  ["../cases/collada-details/node-unit.dae", "2.44 × 1.83 × 0.91 m", size],
  ["../cases/collada-details/lookat.dae", "at 10, 20, 0", place],
  ["../cases/collada-details/pct.dae", "144 m³", volume],
  ["../cases/dxf-thickness/thick.dxf", "144 m³", volume],
  // The flat has no ceilings, so the largest body that it closes is the inside of its walls.
  ["more/dream-apartment.glb", "46 m³ inside its walls", (room) => `${volume(room, [IN_A_WALL])} inside its walls`],
  ["more/school-classroom.fbx", "8.20 × 8.05 × 3.90 m", size],
  ["more/house.dwg", "refused as 2D", () => "read"],
];

export async function run(dataFolder: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [path, required, measure, ignore] of FILES) {
    const found = await loadModel(join(dataFolder, path), { ignore: ignore ? [ignore] : [] }).then(
      ({ room }) => measure(room),
      (error) =>
        error instanceof InputError && error.message.includes("2D drawing") ? "refused as 2D" : String(error),
    );
    const name = path.replace("../", "") + (ignore ? `, ignoring ${ignore}` : "");
    checks.push({ name, found, required, passed: found === required });
  }
  return checks;
}
