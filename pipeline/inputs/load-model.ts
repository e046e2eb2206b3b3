import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import { MAX_MODEL_BYTES } from "../../geometry/limits.ts";
import { type ReadOptions, readModel } from "../../geometry/read-model.ts";
import type { LoadedModel } from "../../scene/prepared-model.ts";
import { readInput } from "../files/read-input.ts";

/** Reads and repairs the model at `path`. */
export async function loadModel(path: string, options: ReadOptions = {}): Promise<LoadedModel> {
  const files: LoadedModel["files"] = [];
  async function read(filePath: string): Promise<Uint8Array> {
    const bytes = await readInput(filePath, MAX_MODEL_BYTES);
    files.push({ path: filePath, sha256: createHash("sha256").update(bytes).digest("hex") });
    return bytes;
  }
  const readCompanion = (relativeName: string): Promise<Uint8Array> => read(join(dirname(path), relativeName));
  return { ...(await readModel(await read(path), path, { ...options, readCompanion })), files };
}
