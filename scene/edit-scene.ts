import { InputError } from "../base/input-error.ts";
import { quote } from "../base/wording.ts";
import { differencesBetween, withTidyValue } from "./scene-differences.ts";
import { keyOf, parseKey, type SceneChanges, withChanges } from "./scene-keys.ts";
import type { SceneInput } from "./schema.ts";

/** A new value at the steps of a key, such as `["air", "humidity"]`. Null removes what is there. */
export interface Change {
  at: string[];
  value: unknown;
}

/** What options are compared by, and so have in common. */
export const SHARED_SECTIONS: readonly string[] = [
  "name",
  "description",
  "report",
  "use",
  "target",
  "library",
  "receivers",
  "seatMap",
  "options",
];

const PLACE = "the scene";

/** A scene as it is written, or as one of its options would be. It has no options of its own. */
export function variantOf(scene: SceneInput, option?: string): SceneInput {
  if (option !== undefined && !Object.hasOwn(scene.options ?? {}, option)) {
    throw new InputError(`${PLACE}: it has no option ${quote(option)} any more. Choose another.`);
  }
  return withChanges(scene, option === undefined ? {} : (scene.options?.[option] ?? {}), PLACE) as SceneInput;
}

/**
 * A scene as it is written, with the changes made to it or to one of its options. It is yet to be checked. A change to
 * a shared section goes to the scene itself, unless the option has its own.
 */
export function editScene(scene: SceneInput, changes: readonly Change[], option?: string): SceneInput {
  if (option === undefined) return withAll(scene, changes);
  const overridden = Object.keys(scene.options?.[option] ?? {}).map((key) => parseKey(key.trim(), PLACE)[0]);
  const isShared = ({ at: [section] }: Change): boolean =>
    SHARED_SECTIONS.includes(section) && !overridden.includes(section);
  const base = withAll(scene, changes.filter(isShared));
  const own = changes.filter((change) => !isShared(change));
  if (own.length === 0) return base;
  const value = changesBetween(variantOf(base), withAll(variantOf(base, option), own));
  return { ...base, options: { ...base.options, [option]: value } };
}

/** The keys that an option needs to make one scene of the other. */
export function changesBetween(before: SceneInput, after: SceneInput): SceneChanges {
  // In its long form the model's file is not repeated in an option that only leaves a surface out.
  const [from, to] = [before, after].map(({ model, ...rest }) => ({
    ...rest,
    model: typeof model === "string" ? { file: model } : model,
  }));
  return Object.fromEntries(differencesBetween(from, to).map(({ at, to }) => [keyOf(at), to]));
}

function withAll(scene: SceneInput, changes: readonly Change[]): SceneInput {
  return changes.reduce((changed, { at, value }) => withTidyValue(changed, at, value, PLACE) as SceneInput, scene);
}
