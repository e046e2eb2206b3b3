import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import { readInput } from "../files/read-input.ts";
import { staysWithinFolder } from "../files/safe-names.ts";
import { decodeField, type SavedField } from "./field.ts";
import { decodeMesh, type RoomMesh } from "./mesh.ts";
import type { PairResult } from "./pair-result.ts";
import { decodeResults, type Results } from "./results.ts";
import { decodeSeatMap, type SeatMap } from "./seat-map.ts";
import { RENDER_AGAIN, type ResultPath } from "./values.ts";

export const RESULTS_FILE = "results.json";

/** JSON is read as one string, and strings end at 512 MB. */
const MAX_STORED_BYTES = 500 * 2 ** 20;

/** Reads the results.json of a folder that `render` wrote. */
export function readResults(folder: string): Promise<Results> {
  return readStored(folder, RESULTS_FILE, decodeResults);
}

export async function readMesh(folder: string, { files }: Results): Promise<RoomMesh> {
  return readStored(folder, required(files.mesh, folder, "model"), decodeMesh);
}

export async function readField(folder: string, { files }: PairResult): Promise<SavedField> {
  return readStored(folder, required(files.field, folder, "sound fields"), decodeField);
}

/** Undefined if the scene had no seat map. */
export async function readSeatMap(folder: string, { files }: Results): Promise<SeatMap | undefined> {
  return files.seatMap ? readStored(folder, files.seatMap, decodeSeatMap) : undefined;
}

/** The file that a path in results.json stands for. A result may come from anyone, so none may lead elsewhere. */
export function resolveResultPath(folder: string, path: ResultPath): string {
  if (staysWithinFolder(path)) return join(folder, path);
  throw new InputError(`${folder}: its results name ${quote(path)}, which is outside it. ${RENDER_AGAIN}`);
}

function required(path: ResultPath | undefined, folder: string, what: string): ResultPath {
  if (path !== undefined) return path;
  throw new InputError(`${folder}: it holds parameters only, and no ${what}. Render the scene with "auralize render".`);
}

async function readStored<Value>(
  folder: string,
  resultPath: ResultPath,
  decode: (bytes: Uint8Array, place: string) => Value,
): Promise<Value> {
  const path = resolveResultPath(folder, resultPath);
  return decode(await readInput(path, MAX_STORED_BYTES), path);
}
