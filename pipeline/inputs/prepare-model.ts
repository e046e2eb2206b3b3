import { dirname, posix, relative } from "node:path";
import type { LoadedScene } from "../../scene/check-scene.ts";
import { type LoadedModel, makeTraceable, type PreparedModel } from "../../scene/prepared-model.ts";
import type { InputFile } from "../../scene/scene-files.ts";
import { loadModel } from "./load-model.ts";
import { resolveScenePath } from "./load-scene.ts";

export async function prepareModel(loaded: LoadedScene): Promise<PreparedModel> {
  const { file, units, up, ignore, space } = loaded.scene.model;
  return makeTraceable(await loadModel(resolveScenePath(loaded, file), { units, up, ignore, space }), space);
}

/** The model file, and then its companions under the paths that the scene would give them. */
export function modelInputs({ scene }: LoadedScene, { files }: LoadedModel): InputFile[] {
  const nameOf = (path: string): string =>
    posix.join(posix.dirname(scene.model.file), relative(dirname(files[0].path), path).replaceAll("\\", "/"));
  return files.map((file, index) => ({ name: index === 0 ? scene.model.file : nameOf(file.path), ...file }));
}
