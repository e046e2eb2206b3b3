import { InputError } from "../base/input-error.ts";
import { isPlainObject } from "../base/json/check-data.ts";
import { counted, quote } from "../base/wording.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { withChanges } from "./scene-keys.ts";
import { SCENE_FORMAT, type Scene } from "./schema.ts";
import { checkGroups } from "./systems.ts";

export interface ScenePlace {
  /** What the scene's paths are relative to. */
  folder: string;
  /** What messages call the scene: its path, if it has one. */
  label: string;
}

export interface LoadedScene extends ScenePlace {
  scene: Scene;
}

/** Checks a scene that is given as data. */
export function checkScene(data: unknown, { folder = ".", label = "scene" }: Partial<ScenePlace> = {}): LoadedScene {
  refuseOtherKind(data, label);
  const scene = SCENE_FORMAT.decode(data, label);
  checkNamesDiffer(scene.sources, `${label}: two sources`);
  checkNamesDiffer(scene.receivers, `${label}: two receivers`);
  checkNamesDiffer(scene.systems ?? [], `${label}: two systems`);
  checkNamesDiffer(scene.deskLines ?? [], `${label}: two lines of desks`);
  checkGroups(scene, label);
  checkPairCount(scene, label);
  checkOptions(scene, label);
  return { scene, folder, label };
}

/** A slip in an option is told at once, and not when the others have been rendered. */
function checkOptions(scene: Scene, label: string): void {
  const options = Object.entries(scene.options ?? {});
  if (options.length > SCENE_LIMITS.options) {
    throw new InputError(`${label}: it is over the limit of ${counted(SCENE_LIMITS.options, "option")}. Use a sweep.`);
  }
  for (const [name, changes] of options) {
    if (name.trim() === "") throw new InputError(`${label}: an option has no name. Give it one.`);
    const place = `${label}: option ${quote(name)}`;
    checkScene(withChanges(scene, changes, place), { label: place });
  }
}

/** Our other JSON files are easily taken for scenes. */
function refuseOtherKind(data: unknown, label: string): void {
  if (!isPlainObject(data) || "model" in data) return;
  if ("base" in data) throw new InputError(`${label}: it is a sweep, and not a scene. Run it with "auralize batch".`);
  if ("scenes" in data) {
    throw new InputError(`${label}: it is a listening test, and not a scene. Make its sounds with "auralize stimuli".`);
  }
}

function checkNamesDiffer(items: readonly { name: string }[], subject: string): void {
  const seen = new Set<string>();
  for (const { name } of items) {
    if (seen.has(name)) throw new InputError(`${subject} are named ${quote(name)}. Rename one.`);
    seen.add(name);
  }
}

function checkPairCount({ sources, receivers, seatMap }: Scene, label: string): void {
  if (receivers.length === 0 && !seatMap) {
    throw new InputError(`${label}: receivers is empty. Add one, such as {"name": "seat", "position": [5, 3, 1.2]}.`);
  }
  if (sources.length * receivers.length > SCENE_LIMITS.pairs) {
    throw new InputError(
      `${label}: ${sources.length} sources and ${receivers.length} receivers are over the limit of ` +
        `${counted(SCENE_LIMITS.pairs, "pair")}. Split the scene, or use seatMap for the seats that need no sound.`,
    );
  }
}
