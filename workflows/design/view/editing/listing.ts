import { SHARED_SECTIONS, variantOf } from "../../../../scene/edit-scene.ts";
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
