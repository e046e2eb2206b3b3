import type { LoadedScene } from "../../scene/check-scene.ts";
import type { PreparedModel } from "../../scene/prepared-model.ts";
import { assembleScene, type PreparedScene } from "../../scene/prepared-scene.ts";
import { sha256 } from "../files/hash.ts";
import { readInput } from "../files/read-input.ts";
import { resolveScenePath } from "./load-scene.ts";
import { modelInputs, prepareModel } from "./prepare-model.ts";

/** Reads the room and gives it its materials. Pass the `model` of an earlier scene to save reading it again. */
export function prepareScene(loaded: LoadedScene, options: { model?: PreparedModel } = {}): Promise<PreparedScene> {
  return assembleScene(loaded, {
    async readModel() {
      const model = options.model ?? (await prepareModel(loaded));
      return { model, inputs: modelInputs(loaded, model) };
    },
    async readFile(name) {
      const path = resolveScenePath(loaded, name);
      const bytes = await readInput(path);
      return { bytes, input: { name, path, sha256: sha256(bytes) } };
    },
  });
}
