import { changesBetween, SHARED_SECTIONS, variantOf } from "../../../../scene/edit-scene.ts";
import { isSame } from "../../../../scene/scene-differences.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import type { DesignEntry } from "../types.ts";

export interface Variant extends Omit<DesignEntry, "revision"> {
  scene: SceneInput;
}

/** The scene as it is being edited, and each of its options. */
export function listVariants(scene: SceneInput, label: string): Variant[] {
  const options = Object.keys(scene.options ?? {}).map((option): Variant => {
    return { id: `option:${option}`, kind: "scene", label: option, option, scene: variantOf(scene, option) };
  });
  return [{ id: "scene", kind: "scene", label, scene: variantOf(scene) }, ...options];
}

/**
 * The scene as it is on disk, but with the seats and the brief of the edited one, so that a comparison of the two is
 * one of rooms. Undefined if they then do not differ.
 */
export function savedVariant(written: SceneInput, edited: SceneInput): Variant | undefined {
  const sections = (scene: SceneInput, areShared: boolean): [string, unknown][] =>
    Object.entries(variantOf(scene)).filter(
      ([key]) => (SHARED_SECTIONS.includes(key) && key !== "library") === areShared,
    );
  const scene = Object.fromEntries([...sections(written, false), ...sections(edited, true)]) as SceneInput;
  return isSame(scene, variantOf(edited)) ? undefined : { id: "saved", kind: "saved", label: "As saved", scene };
}

/** The scene with its base design as it was saved, and what has been done to that since as a new option. */
export function branchedOff(written: SceneInput, edited: SceneInput, name: string): SceneInput {
  const saved = savedVariant(written, edited)?.scene ?? variantOf(edited);
  // A material that was added to the project's library is for every option to use.
  const base = { ...saved, ...(edited.library !== undefined && { library: edited.library }) };
  return { ...base, options: { ...edited.options, [name]: changesBetween(base, variantOf(edited)) } };
}
