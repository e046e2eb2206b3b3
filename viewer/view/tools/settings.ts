import { isSame, valueAt } from "../../../scene/scene-differences.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { type Schema, schemaForm, wordsOfKey } from "../../shared/schema-form.ts";
import { block } from "../panels/parts.ts";
import type { Editor } from "../view.ts";
import { draftOf, foldingList, uploadButton } from "./parts.ts";

const UNSHOWN = ["$schema", "version"];

export function settingsTool(editor: Editor): Content {
  const { scene, schema, state, edit } = editor;
  const [openKey, open] = draftOf(editor, "open setting", "");
  const [added, setAdded] = draftOf(editor, "added file", "");
  const sections = Object.entries(schema?.properties ?? {}).filter(([key]) => !UNSHOWN.includes(key));
  const items = sections.map(([key, section]) => {
    const value = valueAt(key === "options" ? state.editing?.scene : scene, [key]);
    return {
      title: wordsOfKey(key),
      aside: value === undefined ? "" : typeof value === "object" ? "set" : String(value),
      isOpen: key === openKey,
      toggle: () => open(key === openKey ? undefined : key),
      body: () => sectionForm(editor, key, section, value),
    };
  });
  const model = typeof scene.model === "string" ? scene.model : scene.model.file;
  return [
    block(
      "Files",
      note(`The model is ${model}. Export over it from CAD, and it reloads by itself.`),
      element(
        "div",
        { class: "row" },
        uploadButton(editor, "Use another model…", "", (value) =>
          edit("Use another model", { at: ["model", "file"], value }),
        ),
        uploadButton(editor, "Add a file…", "", setAdded),
      ),
      element(
        "p",
        { class: "muted small", role: "status" },
        added && `It is beside the scene now. Name it below as ${added}.`,
      ),
    ),
    block("All that the scene holds", foldingList(items)),
  ];
}

/** A section is changed as a whole, since its values may only make sense together. */
function sectionForm(editor: Editor, key: string, schema: Schema, present: unknown): Content {
  const draftKey = `${editor.shown[0].id} ${key} ${JSON.stringify(present)}`;
  const [{ value }, setDraft] = draftOf(editor, draftKey, { value: present });
  const title = wordsOfKey(key);
  const apply = async (): Promise<void> => {
    // A box that still had the focus has only just been read.
    const latest = draftOf(editor, draftKey, { value: present })[0].value;
    if (await editor.edit(`Change the settings of ${title}`, { at: [key], value: latest ?? null })) setDraft();
  };
  const isOptional = !editor.schema?.required?.includes(key);
  return [
    element(
      "div",
      {},
      schemaForm({ schema, value, names: [title], isOptional, set: (given) => setDraft({ value: given }) }),
    ),
    element(
      "div",
      { class: "row sticky-foot" },
      button("Apply", apply, { class: "primary" }),
      button("Revert", () => setDraft(), { disabled: isSame(value, present) }),
    ),
  ];
}
