import type { Change } from "../../../scene/edit-scene.ts";
import type { SceneChanges } from "../../../scene/scene-keys.ts";
import type { Editor } from "../view.ts";

type Options = Record<string, SceneChanges>;

export function optionsIn({ state }: Editor): Options {
  return state.editing?.scene.options ?? {};
}

/** Replaces the scene's options. `more` are changes to the base design, whichever option is open. */
export function changeOptions(
  { command }: Editor,
  label: string,
  options: Options,
  more: Change[] = [],
): Promise<boolean> {
  const value = Object.keys(options).length > 0 ? options : null;
  return command({ kind: "change", option: undefined, label, changes: [{ at: ["options"], value }, ...more] });
}

/** Adds an option, and opens it beside the base design. */
export async function keepOption(editor: Editor, name: string, changes: SceneChanges): Promise<boolean> {
  const isKept = await changeOptions(editor, `Add the option ${name}`, { ...optionsIn(editor), [name]: changes });
  if (isKept) editor.choose({ design: `option:${name}`, compared: "scene", panel: undefined });
  return isKept;
}
