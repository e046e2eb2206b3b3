import { NAMED_PATTERNS } from "../../../acoustics/directivity.ts";
import { SAMPLE_SOUND_NAMES, SAMPLE_SOUNDS, type SampleSound } from "../../../scene/sample-sounds.ts";
import { type Option, optionsOf } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { fieldRow, pickerField } from "../../shared/fields.ts";
import { postJson } from "../../shared/requests.ts";
import { openMarker } from "../adding.ts";
import { block } from "../panels/parts.ts";
import type { Editor } from "../view.ts";
import { addButtons, aimFields, foldingList, markerFields, removeButton, settingField, uploadButton } from "./parts.ts";
import { systemsBlock } from "./systems.ts";

export function sourcesTool(editor: Editor): Content {
  const { scene, choose } = editor;
  const open = openMarker(editor, "sources");
  const items = scene.sources.map(({ name, audio }, index) => ({
    title: name,
    aside: audio ?? "silent",
    isOpen: name.trim() === open,
    toggle: () => choose({ source: name.trim() }),
    body: () => sourceFields(editor, index),
  }));
  return [block(undefined, addButtons(editor, "sources"), foldingList(items)), systemsBlock(editor)];
}

function sourceFields(editor: Editor, index: number): Content {
  const { name, position, directivity } = editor.scene.sources[index];
  const [{ source, results }] = editor.shown;
  const at = ["sources", String(index)];
  const setting = (key: string, caption: string, usual: number | string): HTMLElement =>
    settingField(editor, [...at, key], { label: `${caption} of ${name}`, caption, usual });
  const aiming = { name, position, traced: source.aim, usual: "At the first seat", goals: results.receivers };
  return [
    markerFields(editor, "sources", index),
    soundFields(editor, index),
    directivityFields(editor, index),
    element("div", { hidden: directivity === undefined }, aimFields(editor, { ...aiming, at: [...at, "aim"] })),
    fieldRow(
      setting("levelDb", "Level at 1 m (dB)", "not set"),
      setting("gainDb", "Gain (dB)", 0),
      setting("delay", "Delay (s)", 0),
    ),
    removeButton(editor, "sources", index),
  ];
}

function soundFields(editor: Editor, index: number): HTMLElement {
  const { sources } = editor.scene;
  const { name, audio } = sources[index];
  const play = (value: string | null): unknown =>
    editor.edit(`Change the sound of ${name}`, { at: ["sources", String(index), "audio"], value });
  const files = [...new Set(sources.flatMap((source) => source.audio ?? []))];
  const options: Option<string | null | { sound: SampleSound }>[] = [
    { value: null, label: "None" },
    ...optionsOf(files).map((option) => ({ ...option, group: "In this scene" })),
    ...SAMPLE_SOUND_NAMES.map((sound) => ({ value: { sound }, label: SAMPLE_SOUNDS[sound], group: "Samples" })),
  ];
  const choose = async (chosen: (typeof options)[number]["value"]): Promise<unknown> =>
    play(
      chosen && typeof chosen === "object" ? (await postJson<{ file: string }>("/api/sample", chosen)).file : chosen,
    );
  return element(
    "div",
    { class: "fields with-button" },
    pickerField({ label: `Recording of ${name}`, caption: "Recording", options, value: audio ?? null, choose }),
    uploadButton(editor, "Your recording…", ".wav,.flac,.aif,.aiff,.mp3,.ogg", play),
  );
}

function directivityFields(editor: Editor, index: number): HTMLElement {
  const { name, directivity = null } = editor.scene.sources[index];
  const at = ["sources", String(index)];
  const set = (value: unknown): unknown =>
    editor.edit(
      `Change the directivity of ${name}`,
      { at: [...at, "directivity"], value },
      ...(value === null ? ["aim", "roll"].map((key) => ({ at: [...at, key], value })) : []),
    );
  const patterns = Object.keys(NAMED_PATTERNS).filter((pattern) => pattern !== "omnidirectional");
  const isOwn = directivity !== null && !patterns.some((pattern) => pattern === directivity);
  const options: Option<unknown>[] = [
    { value: null, label: "The same all round" },
    ...optionsOf(patterns),
    ...(isOwn
      ? [{ value: directivity, label: typeof directivity === "string" ? directivity : "Its own figures" }]
      : []),
  ];
  return element(
    "div",
    { class: "fields with-button" },
    pickerField({ label: `Directivity of ${name}`, caption: "Directivity", options, value: directivity, choose: set }),
    uploadButton(editor, "A maker's file…", ".csv,.xlsx,.txt,.tab,.clf,.xhn,.sofa", set),
  );
}
