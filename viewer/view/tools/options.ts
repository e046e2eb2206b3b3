import { parseKey } from "../../../scene/scene-keys.ts";
import type { DesignEntry } from "../../../workflows/design/view/types.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { textField } from "../../shared/fields.ts";
import { formatFigure } from "../../shared/figures.ts";
import { wordsOfKey } from "../../shared/schema-form.ts";
import { freeName } from "../adding.ts";
import { badge } from "../header.ts";
import { block } from "../panels/parts.ts";
import { overallVerdict } from "../verdicts.ts";
import type { Editor } from "../view.ts";
import { adviceBlock } from "./advice.ts";
import { changeOptions, keepOption, optionsIn } from "./option-edits.ts";
import { draftOf } from "./parts.ts";

export function optionsTool(editor: Editor): Content {
  const designs = editor.state.designs.filter(({ kind }) => kind === "scene");
  return [
    block(
      undefined,
      note(
        "An option is the base design with some changes. Open one, and what you change goes into it. Seats and the brief are shared.",
      ),
      newOption(editor),
      element(
        "ul",
        { class: "options" },
        designs.map((design) => optionCard(design, editor)),
      ),
    ),
    adviceBlock(editor),
  ];
}

function newOption(editor: Editor): Content {
  const options = optionsIn(editor);
  const [{ option }] = editor.shown;
  const usual = freeName("option", Object.keys(options));
  const [name, setName] = draftOf(editor, "new option", "");
  const typedName = (): string => freeName(draftOf(editor, "new option", "")[0] || usual, Object.keys(options));
  const start = async (): Promise<void> => {
    const wanted = typedName();
    if (await keepOption(editor, wanted, option === undefined ? {} : options[option])) setName();
  };
  const branch = async (): Promise<void> => {
    const wanted = typedName();
    if (!(await editor.command({ kind: "branch", name: wanted }))) return;
    setName();
    editor.choose({ design: `option:${wanted}`, compared: "scene" });
  };
  const hasChanges = option === undefined && editor.state.designs.some(({ kind }) => kind === "saved");
  const fields = element(
    "div",
    { class: "fields with-button" },
    textField({ label: "Name of a new option", placeholder: usual, value: name, set: setName }),
    button(option === undefined ? "Start an option" : "Start from this one", start, { class: "primary" }),
  );
  return [
    fields,
    element("div", {}, hasChanges && button("Or move my unsaved changes into a new option", branch, { class: "link" })),
  ];
}

/** "materials.CEILING" as "the material of CEILING". */
function describeChange([key, value]: [string, unknown]): string {
  const [section, name, part] = parseKey(key.trim(), "The option");
  if (section === "materials" && name)
    return typeof value === "string" ? `${name} in ${value}` : `the material of ${name}`;
  if (section === "panels" && name) return `${value === null ? "no " : ""}panel ${name}`;
  if (key === "model.ignore")
    return Array.isArray(value) && value.length > 0 ? `without ${value.join(", ")}` : "all surfaces on";
  return [wordsOfKey(section).toLowerCase(), name, part].filter(Boolean).join(" ");
}

function optionCard({ id, label, option }: DesignEntry, editor: Editor): HTMLElement {
  const { shown, outlines, choose } = editor;
  const onShow = shown.find((design) => design.id === id);
  const isOpen = shown[0].id === id;
  const results = onShow?.results ?? outlines.get(id);
  const pair = results?.pairs.find(
    ({ source, receiver }) => source === shown[0].source.name && receiver === shown[0].receiver?.name,
  );
  const changes = option === undefined ? [] : Object.entries(optionsIn(editor)[option] ?? {}).map(describeChange);
  const open = (): void =>
    choose({ design: id, compared: option === undefined ? undefined : "scene", panel: undefined });
  return element(
    "li",
    { class: isOpen ? "inset chosen" : "inset" },
    element(
      "div",
      { class: "row" },
      shown.length > 1 && onShow && badge(onShow),
      element("b", {}, label),
      element("span", { class: "push" }, results?.compliance && overallVerdict(results.compliance)),
    ),
    note(
      pair &&
        `T30 ${formatFigure("T30", pair.singleNumbers.T30)}, STI ${formatFigure("STI", pair.singleNumbers.STI)}. `,
      option !== undefined &&
        (changes.length > 0 ? `Changes: ${changes.join("; ")}.` : "No changes yet. Try Surfaces or Panels."),
    ),
    element(
      "div",
      { class: "row compact" },
      button("Open", open, { "aria-label": `Open ${label}`, "aria-pressed": String(isOpen) }),
      !isOpen &&
        button("Compare", () => choose({ compared: id, tab: "figures", lastResultTab: "figures" }), {
          "aria-label": `Compare with ${label}`,
        }),
      option !== undefined && optionButtons(option, editor),
    ),
    isOpen && option !== undefined && renameField(option, editor),
  );
}

function optionButtons(option: string, editor: Editor): Content {
  const { [option]: changes, ...others } = optionsIn(editor);
  const adopted = Object.entries(changes ?? {}).map(([key, value]) => ({
    at: parseKey(key.trim(), "The option"),
    value,
  }));
  return [
    button("Make it the base", () => changeOptions(editor, `Make ${option} the base design`, others, adopted), {
      class: "link push",
      "aria-label": `Make it the base: ${option}`,
    }),
    button("Delete", () => changeOptions(editor, `Delete ${option}`, others), {
      class: "link",
      "aria-label": `Delete ${option}`,
    }),
  ];
}

function renameField(option: string, editor: Editor): HTMLElement {
  const options = optionsIn(editor);
  const rename = async (wanted: string): Promise<void> => {
    const name = freeName(
      wanted,
      Object.keys(options).filter((other) => other !== option),
    );
    const renamed = Object.entries(options).map(([key, changes]) => [key === option ? name : key, changes]);
    if (await changeOptions(editor, `Rename ${option}`, Object.fromEntries(renamed)))
      editor.choose({ design: `option:${name}` });
  };
  return textField({ label: `Name of ${option}`, caption: "Name", value: option, isRequired: true, set: rename });
}
