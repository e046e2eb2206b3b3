import { realpath } from "node:fs/promises";
import { InputError } from "../../../../base/input-error.ts";
import { parseJson } from "../../../../base/json/parse-json.ts";
import { quote } from "../../../../base/wording.ts";
import { readInput } from "../../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../../pipeline/files/write-whole.ts";
import { checkScene, type ScenePlace } from "../../../../scene/check-scene.ts";
import { formatScene } from "../../../../scene/format-scene.ts";
import { listSceneFiles } from "../../../../scene/scene-files.ts";
import { SCENE_FORMAT, type SceneInput } from "../../../../scene/schema.ts";
import { fileWithin } from "../../../serve/files.ts";

/** A scene that has been checked, but has none of its defaults filled in, so that saving it adds none. */
export async function readAsWritten(path: string, place: ScenePlace): Promise<SceneInput> {
  const data = SCENE_FORMAT.migrate(parseJson(await readInput(path), path), path);
  checkScene(data, place);
  return data as SceneInput;
}

export async function writeScene(path: string, scene: SceneInput): Promise<void> {
  await writeWholeFile(await realpath(path), formatScene(scene));
}

/** A scene file may name what it likes, but the page only what lies in its folder, or what the `earlier` ones name. */
export async function refuseOutsideFiles(
  scene: SceneInput,
  earlier: readonly SceneInput[],
  place: ScenePlace,
): Promise<void> {
  const filesOf = (each: SceneInput): string[] => listSceneFiles(checkScene(each, place).scene);
  const known = earlier.flatMap(filesOf);
  for (const path of filesOf(scene).filter((each) => !known.includes(each))) {
    const isRelative = !/^([/\\]|\w:)/.test(path);
    if (isRelative && (await fileWithin(place.folder, path.replaceAll("\\", "/")).catch(() => false))) continue;
    throw new InputError(`${quote(path)} is not a file in the scene's folder. Add the file there first.`);
  }
}
