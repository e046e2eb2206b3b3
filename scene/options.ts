import { fileNameOf } from "../base/file-names.ts";
import { InputError } from "../base/input-error.ts";
import { spelling } from "../base/json/check-data.ts";
import { MAX_NAME_LENGTH } from "../base/json/values.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { quote, quoteSome } from "../base/wording.ts";
import { checkScene, type LoadedScene } from "./check-scene.ts";
import { type SceneChanges, withChanges } from "./scene-keys.ts";

export function optionNames({ scene }: LoadedScene): string[] {
  return Object.keys(scene.options ?? {});
}

/** The name of one of the scene's options as the scene spells it. */
export function findOption(loaded: LoadedScene, written: string): string {
  const names = optionNames(loaded);
  const name = names.includes(written) ? written : spelling(written, names);
  if (names.includes(name)) return name;
  const hint =
    names.length > 0 ? didYouMean(name, names) || ` It has ${quoteSome(names)}.` : ' Add it under "options".';
  throw new InputError(`${loaded.label}: it has no option ${quote(written)}.${hint}`);
}

/** The scene as one of its options has it, named after both. It has no options of its own. */
export function applyOption(loaded: LoadedScene, written: string): LoadedScene {
  const { scene, label } = loaded;
  const option = findOption(loaded, written);
  const name = `${scene.name ?? fileNameOf(label).replace(/\.\w+$/, "")} (${option})`.slice(0, MAX_NAME_LENGTH);
  return applyChanges({ ...loaded, scene: { ...scene, name } }, scene.options?.[option] ?? {});
}

/** The same for changes that the scene does not hold. With none, it is the scene less its options. */
export function applyChanges(loaded: LoadedScene, changes: SceneChanges): LoadedScene {
  return checkScene(withChanges(loaded.scene, changes, loaded.label), loaded);
}
