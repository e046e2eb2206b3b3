import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { LIMITED_FIGURES, LIMITED_NAMES, type LimitedName } from "../../../acoustics/targets/limit.ts";
import { STANDARD_NAMES, standardTarget } from "../../../acoustics/targets/standards.ts";
import type { SceneTarget } from "../../../scene/target.ts";
import { button, note, type Option } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import {
  asBandTable,
  type BandTable,
  bandFields,
  checkbox,
  fieldRow,
  numberField,
  pickerField,
} from "../../shared/fields.ts";
import { USE_OPTIONS } from "../../shared/use-options.ts";
import { complianceBlock } from "../panels/compliance.ts";
import { block } from "../panels/parts.ts";
import { type Editor, isEditor, type View } from "../view.ts";
import { askAdvice } from "./advice.ts";
import { draftOf, settingField } from "./parts.ts";
import { peopleBlock } from "./people.ts";

type Brief = Exclude<SceneTarget, string>;

const STANDARDS: Option<string | undefined>[] = STANDARD_NAMES.map((value) => {
  const { title } = standardTarget(value, { volumeCubicMetres: null, heightMetres: null });
  const [standard, room] = title.split(/(?<=\)), /);
  return { value, group: standard, label: `${standard.replace(/ \(.*/, "")}: ${room}` };
});

export function briefTool(view: View): Content {
  if (!isEditor(view)) return complianceBlock(view) ?? element("p", { class: "empty" }, "This design has no target.");
  const isMissed = view.shown[0].results.compliance?.some(({ passes }) => passes === false);
  const advise = (): void => {
    view.choose({ tab: "options" });
    void askAdvice(view);
  };
  return [
    block(undefined, purposeFields(view), complianceBlock(view, isMissed && button("What would meet it?", advise))),
    ownLimits(view),
    peopleBlock(view),
    noiseBlock(view),
    airBlock(view),
  ];
}

function briefOf({ scene: { target } }: Editor): Brief {
  return typeof target === "string" ? { standard: target } : (target ?? {});
}

/** A target is written as shortly as it can be. */
function setBrief({ edit }: Editor, brief: Brief): unknown {
  const given = Object.entries(brief).filter(([, value]) => value !== undefined);
  const value =
    given.length === 0 ? null : given.length === 1 && brief.standard ? brief.standard : Object.fromEntries(given);
  return edit("Change the target", { at: ["target"], value });
}

function purposeFields(editor: Editor): HTMLElement {
  const brief = briefOf(editor);
  return element(
    "div",
    { class: "fields wide-last" },
    pickerField({
      label: "The room is for",
      options: USE_OPTIONS,
      value: editor.scene.use,
      choose: (use) => editor.edit("Change the use", { at: ["use"], value: use ?? null }),
    }),
    pickerField({
      label: "Standard to meet",
      options: [{ value: undefined, label: "None" }, ...STANDARDS],
      value: brief.standard,
      choose: (standard) => setBrief(editor, { ...brief, standard }),
    }),
  );
}

function ownLimits(editor: Editor): HTMLElement {
  const brief = briefOf(editor);
  const [opened, open] = draftOf<LimitedName[]>(editor, "new limits", []);
  const names = LIMITED_NAMES.filter((name) => brief[name] || opened.includes(name));
  const others = LIMITED_NAMES.filter((name) => !names.includes(name));
  return block(
    "The client's own limits",
    element(
      "div",
      { class: "stack", hidden: names.length === 0 },
      names.map((name) =>
        limitFields(editor, name, () => {
          open(opened.filter((other) => other !== name));
          if (brief[name]) setBrief(editor, { ...brief, [name]: undefined });
        }),
      ),
    ),
    pickerField<LimitedName | undefined>({
      label: "Add a limit on",
      options: [
        { value: undefined, label: "Choose a figure…" },
        ...others.map((value) => ({ value, label: `${value}: ${LIMITED_FIGURES[value].title}` })),
      ],
      value: undefined,
      choose: (name) => name && open([...opened, name]),
    }),
  );
}

function limitFields(editor: Editor, name: LimitedName, remove: () => void): HTMLElement {
  const brief = briefOf(editor);
  const limit = brief[name] ?? {};
  const { title, unit } = LIMITED_FIGURES[name];
  const set = (change: NonNullable<Brief[LimitedName]>): unknown => {
    const changed = { ...limit, ...change };
    return setBrief(editor, {
      ...brief,
      [name]: changed.min === undefined && changed.max === undefined ? undefined : changed,
    });
  };
  const endField = (end: "min" | "max", words: string): HTMLElement => {
    const given = limit[end];
    const caption = `${words}${unit && ` (${unit})`}`;
    if (typeof given === "object") {
      const setTable = (table: BandTable): unknown => set({ [end]: Object.keys(table).length > 0 ? table : undefined });
      return element(
        "div",
        { class: "whole" },
        note(caption),
        bandFields(`${name} ${words.toLowerCase()}`, given, setTable),
      );
    }
    const label = `${name} ${words.toLowerCase()}`;
    return numberField({
      label,
      caption,
      value: given,
      set: (value) => set({ [end]: value }),
      clear: () => set({ [end]: undefined }),
    });
  };
  const isByBand = [limit.min, limit.max].some((end) => typeof end === "object");
  const reshaped = (end: typeof limit.min): typeof limit.min =>
    typeof end === "number"
      ? Object.fromEntries(BAND_CENTRES_HZ.slice(1, 7).map((centreHz) => [centreHz, end]))
      : end && (end[500] ?? Object.values(end)[0]);
  const hasBands = name === "A/V" || Object.hasOwn(editor.shown[0].pair?.parameters ?? {}, name);
  return element(
    "div",
    { class: "stack inset" },
    element(
      "div",
      { class: "spread" },
      element("b", {}, `${name}: ${title}`),
      button("Remove", remove, { class: "link", "aria-label": `Remove the limit on ${name}` }),
    ),
    fieldRow(endField("min", "At least"), endField("max", "At most")),
    brief[name] &&
      element(
        "div",
        { class: "row" },
        checkbox("At every seat", limit.everySeat === true, (isOn) => set({ everySeat: isOn || undefined })),
        hasBands &&
          checkbox("Band by band", isByBand, () => set({ min: reshaped(limit.min), max: reshaped(limit.max) })),
      ),
  );
}

function noiseBlock({ scene: { backgroundNoiseDb: given }, edit }: Editor): HTMLElement {
  const set = (changed: BandTable): unknown =>
    edit("Change the noise", { at: ["backgroundNoiseDb"], value: Object.keys(changed).length > 0 ? changed : null });
  return block(
    "Background noise",
    note(
      "In dB by octave band, from ventilation and traffic. It lowers the speech figure, STI. Empty bands follow their neighbours.",
    ),
    bandFields("Noise", asBandTable(given), set),
  );
}

function airBlock(editor: Editor): HTMLElement {
  const hasAir = editor.scene.air !== false;
  return block(
    "Air",
    checkbox("The air absorbs sound", hasAir, (isOn) =>
      editor.edit("Change the air", { at: ["air"], value: isOn ? null : false }),
    ),
    hasAir &&
      fieldRow(
        settingField(editor, ["air", "temperature"], { label: "Temperature (°C)", usual: 20, min: -50, max: 60 }),
        settingField(editor, ["air", "humidity"], { label: "Humidity (%)", usual: 50, min: 0, max: 100 }),
        settingField(editor, ["air", "pressure"], { label: "Pressure (kPa)", usual: 101.325, min: 30, max: 200 }),
      ),
  );
}
