import { stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { AURALIZE_VERSION, SOLVER_VERSION } from "../../../base/version.ts";
import { MAX_MODEL_BYTES } from "../../../geometry/limits.ts";
import { SurfaceTable } from "../../../geometry/mesh/soup.ts";
import { IgnoreList } from "../../../geometry/names.ts";
import { hashData, hashFile, sha256 } from "../../../pipeline/files/hash.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { listMaterials } from "../../../scene/materials/library.ts";
import { type InputFile, listSceneFiles } from "../../../scene/scene-files.ts";
import { tracedPart } from "../../../scene/traced-part.ts";
import type { BatchContent } from "../types.ts";
import type { JobScene } from "./job.ts";

/** What a job reads. A file that cannot be read is left out: the job itself will say what is wrong with it. */
export interface JobInputs {
  files: InputFile[];
  /** Those that the model refers to, under the names that it gives them. */
  companions: InputFile[];
  /** A hash of all that the result depends on. */
  fingerprint: string;
  /** Jobs with the same one have the same sound fields. */
  traceKey: string;
  /** Likewise, the same room. */
  modelKey: string;
}

/** Judges jobs by the content of their inputs, and reads each file once. */
export class InputHashes {
  readonly #hashes = new Map<string, Promise<string | undefined>>();
  readonly #companions = new Map<string, Promise<string[]>>();
  /** A scene gives a material in full or by name, and the names stand for all that the library holds. */
  readonly #libraryHash = hashData(listMaterials());

  constructor(private readonly content: BatchContent) {}

  async describe({ loaded, placement }: JobScene): Promise<JobInputs> {
    const { scene } = loaded;
    const traced = tracedPart(scene);
    const needed = this.content === "parameters" ? { ...traced, report: scene.report } : scene;
    const files = await this.#hashAll(listSceneFiles(needed), (name) => resolveScenePath(loaded, name));
    const modelPath = resolveScenePath(loaded, scene.model.file);
    const companionNames = await once(this.#companions, modelPath, listCompanions);
    const companions = await this.#hashAll(companionNames, (name) => join(dirname(modelPath), name));

    const hashWith = (names: readonly string[], ...parts: unknown[]): string => {
      const read = [...files.filter(({ name }) => names.includes(name)), ...companions];
      return sha256(JSON.stringify([parts, read.map((file) => [file.name, file.sha256])]));
    };
    const generator = [AURALIZE_VERSION, SOLVER_VERSION, this.#libraryHash, this.content, basename(loaded.label)];
    return {
      files,
      companions,
      fingerprint: hashWith(listSceneFiles(scene), generator, scene, placement),
      traceKey: hashWith(listSceneFiles(traced), traced, placement),
      modelKey: hashWith([scene.model.file], scene.model),
    };
  }

  /** Every file that was asked about. */
  get paths(): string[] {
    return [...this.#hashes.keys()];
  }

  async #hashAll(names: readonly string[], locate: (name: string) => string): Promise<InputFile[]> {
    const files: InputFile[] = [];
    for (const name of names) {
      const hash = await once(this.#hashes, locate(name), hashIfReadable);
      if (hash) files.push({ name, path: locate(name), sha256: hash });
    }
    return files;
  }
}

function once<Value>(known: Map<string, Value>, path: string, find: (path: string) => Value): Value {
  const value = known.get(resolve(path)) ?? find(path);
  known.set(resolve(path), value);
  return value;
}

async function hashIfReadable(path: string): Promise<string | undefined> {
  try {
    return (await stat(path)).isFile() ? await hashFile(path) : undefined;
  } catch {
    return undefined;
  }
}

/** Of the formats that we read, only glTF keeps geometry in other files. */
async function listCompanions(modelPath: string): Promise<string[]> {
  if (!/\.gl(tf|b)$/i.test(modelPath)) return [];
  const { parseGltf } = await import("../../../geometry/formats/gltf/document.ts");
  const { loadBuffers } = await import("../../../geometry/formats/gltf/buffers.ts");
  const names: string[] = [];
  const readCompanion = (name: string): Promise<Uint8Array> => {
    names.push(name);
    return readInput(join(dirname(modelPath), name), MAX_MODEL_BYTES);
  };
  try {
    const file = parseGltf(await readInput(modelPath, MAX_MODEL_BYTES));
    await loadBuffers(file, { readCompanion, surfaces: new SurfaceTable(new IgnoreList([])) });
  } catch {
    // The job meets the same fault, and reports it.
  }
  return names;
}
