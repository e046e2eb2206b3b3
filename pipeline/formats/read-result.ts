import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { unpack } from "../../base/packed.ts";
import { refuseNewerVersion } from "../../base/versions.ts";
import { quote } from "../../base/wording.ts";
import { readInput } from "../files/read-input.ts";
import { staysWithinFolder } from "../files/safe-names.ts";
import type { PairResult, ResultPath, Results, RoomMesh, SavedField, SeatMap } from "./types.ts";

export const RESULTS_FILE = "results.json";

const STORED_VERSION = 1;
/** JSON is read as one string, and strings end at 512 MB. */
const MAX_STORED_BYTES = 500 * 2 ** 20;

/** Reads the results.json of a folder that `render` wrote. */
export async function readResults(folder: string): Promise<Results> {
  const results = await readStored<Results>(folder, RESULTS_FILE, decodeJson, ["scene", "room", "traceInputs"]);
  if (!isWhole(results)) throw damaged(join(folder, RESULTS_FILE));
  return results;
}

/** Whether all the parts that readers reach into are there. */
function isWhole({ scene, room, inputs, files, warnings, findings, sources, receivers, pairs }: Results): boolean {
  return (
    [scene.model, scene.output, scene.tracing, room.bounds, inputs, files].every(Boolean) &&
    [room.surfaces, room.leaks, room.modalBands, warnings, findings, sources, receivers, pairs].every(Array.isArray) &&
    [...sources, ...receivers].every((item) => item?.position && item.files) &&
    pairs.every((pair) => pair?.parameters && pair.standardErrors && pair.singleNumbers && pair.files)
  );
}

export async function readMesh(folder: string, { files }: Results): Promise<RoomMesh> {
  return readStored(folder, required(files.mesh, folder, "model"), unpack<RoomMesh>, ["positions", "triangles"]);
}

export async function readField(folder: string, { files }: PairResult): Promise<SavedField> {
  return readStored(folder, required(files.field, folder, "sound fields"), unpack<SavedField>, ["field", "estimate"]);
}

/** Undefined if the scene had no seat map. */
export async function readSeatMap(folder: string, { files }: Results): Promise<SeatMap | undefined> {
  return files.seatMap ? readStored<SeatMap>(folder, files.seatMap, decodeJson, ["seats", "sources"]) : undefined;
}

/** The file that a path in results.json stands for. A result may come from anyone, so none may lead elsewhere. */
export function resolveResultPath(folder: string, path: ResultPath): string {
  if (typeof path === "string" && staysWithinFolder(path)) return join(folder, path);
  throw new InputError(
    `${folder}: its results name ${quote(String(path))}, which is outside it. Render the scene again.`,
  );
}

function required(path: ResultPath | undefined, folder: string, what: string): ResultPath {
  if (path !== undefined) return path;
  throw new InputError(`${folder}: it holds parameters only, and no ${what}. Render the scene with "auralize render".`);
}

function damaged(path: string): InputError {
  return new InputError(`${path}: it is damaged, or auralize did not write it. Render the scene again.`);
}

function decodeJson<Data>(bytes: Uint8Array, path: string): Data {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damaged(path);
  }
}

async function readStored<Data extends { version: number }>(
  folder: string,
  resultPath: ResultPath,
  decode: (bytes: Uint8Array, path: string) => Data | null,
  requiredKeys: readonly (keyof Data)[],
): Promise<Data> {
  const path = resolveResultPath(folder, resultPath);
  const data = decode(await readInput(path, MAX_STORED_BYTES), path);
  refuseNewerVersion(data, STORED_VERSION, path);
  if (data?.version !== STORED_VERSION || !requiredKeys.every((key) => data[key])) throw damaged(path);
  return data;
}
