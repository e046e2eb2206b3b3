import { linkSync, mkdtempSync, rmSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join, posix, sep } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { MAX_MODEL_BYTES } from "../../../geometry/limits.ts";
import { readModel } from "../../../geometry/read-model.ts";
import { sha256 } from "../../../pipeline/files/hash.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { RESULTS_FILE } from "../../../pipeline/formats/read-result.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import type { LoadedModel, PreparedModel } from "../../../scene/prepared-model.ts";
import { makeTraceable } from "../../../scene/prepared-model.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import type { Task } from "../plan/task.ts";

const STAND_IN = /[\da-f]{32}(\.\w{1,12})?/g;

/**
 * A scene from another machine. Each path in it is replaced by a name of our own making, in a folder that holds only
 * the files that came with it, so that no path that it names is ever opened. Results and messages get the names back.
 */
export class StoredScene {
  readonly #folder: string;
  readonly #names = new Map<string, string>();

  constructor(
    private readonly task: Task,
    private readonly store: string,
  ) {
    this.#folder = mkdtempSync(join(store, "scene-"));
  }

  open(): LoadedScene {
    const { loaded, hashes, companions } = this.task;
    const files = new Map([...hashes, ...companions.map(([name, hash]) => [this.#besideModel(name), hash] as const)]);
    for (const [name, hash] of files) linkSync(join(this.store, hash), this.#pathOf(name));
    return { ...loaded, folder: this.#folder, scene: mapSceneFiles(loaded.scene, (name) => this.#standIn(name)) };
  }

  /** A model may name files too, so it is not left to find them. */
  async prepareModel(): Promise<PreparedModel> {
    const { file, units, up, ignore, space } = this.task.loaded.scene.model;
    const files: LoadedModel["files"] = [];
    const read = async (name: string): Promise<Uint8Array> => {
      const bytes = await readInput(this.#pathOf(name), MAX_MODEL_BYTES);
      files.push({ path: this.#pathOf(name), sha256: sha256(bytes) });
      return bytes;
    };
    const readCompanion = (name: string): Promise<Uint8Array> => read(this.#besideModel(name));
    const model = await readModel(await read(file), file, { units, up, ignore, space, readCompanion });
    return makeTraceable({ ...model, files }, space);
  }

  async restoreNames(resultFolder: string): Promise<void> {
    const path = join(resultFolder, RESULTS_FILE);
    await writeFile(
      path,
      this.#restore(await readFile(path, "utf8"), (name) => JSON.stringify(name).slice(1, -1)),
    );
  }

  explain(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    const message = this.#restore(error.message.replaceAll(this.#folder + sep, ""), (name) => name);
    return new InputError(message, { cause: error });
  }

  close(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #besideModel(name: string): string {
    return posix.join(posix.dirname(this.task.loaded.scene.model.file), name.replaceAll("\\", "/"));
  }

  /** The extension stays, since it says what a file is. */
  #standIn(name: string): string {
    const standIn = sha256(name).slice(0, 32) + (/\.\w{1,12}$/.exec(name)?.[0] ?? "");
    this.#names.set(standIn, name);
    return standIn;
  }

  #pathOf(name: string): string {
    return join(this.#folder, this.#standIn(name));
  }

  #restore(text: string, spell: (name: string) => string): string {
    return text.replace(STAND_IN, (standIn) => spell(this.#names.get(standIn) ?? standIn));
  }
}
