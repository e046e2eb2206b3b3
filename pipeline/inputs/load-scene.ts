import { dirname, isAbsolute, join } from "node:path";
import { extensionOf } from "../../base/file-names.ts";
import { InputError } from "../../base/input-error.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { shellWord } from "../../base/shell-word.ts";
import { MODEL_EXTENSIONS } from "../../geometry/formats/choose-reader.ts";
import { checkScene, type LoadedScene, type ScenePlace } from "../../scene/check-scene.ts";
import { readInput } from "../files/read-input.ts";

/** Reads and checks a scene file. The files that it names are not read yet. */
export async function loadScene(path: string): Promise<LoadedScene> {
  if (MODEL_EXTENSIONS.includes(extensionOf(path))) {
    throw new InputError(`${path}: it is a model, and not a scene. Write one with "auralize init ${shellWord(path)}".`);
  }
  return checkScene(parseJson(await readInput(path), path), { folder: dirname(path), label: path });
}

/** The file that a path in the scene stands for. A scene saved on Windows may have backslashes. */
export function resolveScenePath({ folder }: Pick<ScenePlace, "folder">, path: string): string {
  const portable = path.replaceAll("\\", "/");
  return isAbsolute(portable) ? portable : join(folder, portable);
}
