import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { describeTrace } from "../../pipeline/results/describe.ts";
import { traceScene } from "../../pipeline/trace/trace-scene.ts";
import { encodeWav } from "../../render/wav/encode.ts";
import { checkScene } from "../../scene/check-scene.ts";
import { box, type Polygon, toObj } from "../tracing/shapes.ts";
import { scratchFolder } from "./command.ts";
import { noise } from "./signals.ts";

/** A small, dry box at a low sample rate, which renders in a moment. */
export const SMALL_SCENE = {
  model: { file: "room.obj", units: "m", up: "z" },
  materials: { "*": { absorption: 0.5, scattering: 0.3 } },
  sources: [{ name: "voice", position: [2, 1.5, 1.5], audio: "dry.wav" }],
  receivers: [{ name: "seat", position: [5, 3.2, 1.2] }],
  output: { sampleRate: 16_000 },
  tracing: { rays: 1000, specularOrder: 2 },
  waves: false,
};

/** A new folder with room.obj, dry.wav and scene.json, which is the small scene with `changes`. */
export function writeScene(changes: object = {}, polygons: Polygon[] = box(7, 5, 3)) {
  const folder = scratchFolder();
  const data = { ...SMALL_SCENE, ...changes };
  const path = join(folder, "scene.json");
  writeFileSync(join(folder, "room.obj"), toObj(polygons));
  writeFileSync(join(folder, "dry.wav"), encodeWav({ sampleRateHz: 16_000, channels: [noise(800, 1)] }));
  writeFileSync(path, JSON.stringify(data));
  const vary = (more: object) => checkScene({ ...data, ...more }, { folder, label: path });
  return { folder, path, out: join(folder, "out"), loaded: vary({}), vary };
}

/** The results of such a scene, without any files. */
export async function predict(changes: object = {}, polygons?: Polygon[]) {
  const prepared = await prepareScene(writeScene(changes, polygons).loaded);
  const trace = await traceScene(prepared);
  return { ...describeTrace(prepared, trace), trace };
}

/** The hash of every file under a folder, hidden ones too, by its path. */
export function snapshot(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  const hashOf = (path: string) =>
    createHash("sha256")
      .update(readFileSync(join(folder, path)))
      .digest("hex");
  return Object.fromEntries(files.map((path) => [path.replaceAll("\\", "/"), hashOf(path)]));
}
