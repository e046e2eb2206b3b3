import { fileNameOf } from "../../base/file-names.ts";
import { subtract } from "../../base/vector.ts";
import { LENGTH_UNITS, UNIT_NAMES } from "../../geometry/units.ts";
import { formatVolume, type SpaceKind } from "../../scene/spaces/space.ts";
import type { ModelPreview } from "../../workflows/browser/types.ts";
import { button, captioned, note, segments } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import { fieldRow, pickerField, textField } from "../shared/fields.ts";
import { formatNumber } from "../shared/format.ts";
import { USE_OPTIONS } from "../shared/use-options.ts";
import type { Start, StartState } from "./start.ts";

type Model = NonNullable<StartState["model"]>;

const UNIT_REASONS: Record<ModelPreview["unitsFrom"], string> = {
  file: "The file states its unit.",
  convention: "The file states no unit, so this is a guess.",
  size: "This unit was chosen because it gives a room of a likely size.",
  option: "",
};

const KIND_WORDS: Partial<Record<SpaceKind, string>> = {
  roofless: "no ceiling",
  attic: "attic",
  outdoors: "open air",
  block: "solid",
  zone: "overlaps others",
};

/** Past this share of the rays, a gap changes the figures. */
const NOTABLE_LEAK = 0.01;
/** Reveals and recesses add less than this to the volume that a model states for a room. */
const JOINED_RATIO = 1.2;

export function questions(model: Model, start: Start): Content {
  const { reading, preview } = model;
  const { name, use, activity, remark, change, enter } = start;
  const space = preview.spaces[preview.spaceIndex];
  const stem = fileNameOf(reading.file).replace(/\.[^.]*$/, "");
  const usualName = space?.id === undefined ? stem : space.name;
  const begin = (): void =>
    enter("create", { ...reading, units: preview.units, up: preview.up, name: name || usualName, use });
  return [
    element("h1", { tabindex: -1 }, fileNameOf(reading.file)),
    element("div", {}, remark && element("p", { class: "notice" }, remark)),
    step("1. Is the scale right?", scaleFields(model, start)),
    step("2. Which room?", roomFields(model, start)),
    step(
      "3. What is the job?",
      fieldRow(
        textField({ label: "Name", placeholder: usualName, value: name, set: (text) => change({ name: text }) }),
        pickerField({
          label: "The room is for",
          options: USE_OPTIONS,
          value: use,
          choose: (chosen) => change({ use: chosen }),
        }),
      ),
    ),
    element(
      "div",
      { class: "row foot" },
      button("Start the job", begin, { class: "primary", "aria-disabled": String(activity !== undefined) }),
      button("Back", () => change({ model: undefined, remark: undefined })),
      element("span", { class: "muted small", role: "status" }, activity),
    ),
  ];
}

function step(heading: string, ...content: Content[]): HTMLElement {
  return element("div", { class: "stack" }, element("h2", {}, heading), content);
}

function scaleFields({ reading: { file }, preview }: Model, { look }: Start): Content {
  const { units, up, bounds, unitsFrom } = preview;
  const [x, y, z] = subtract(bounds.max, bounds.min).map((metres) => String(Number(metres.toPrecision(3))));
  const unitOptions = LENGTH_UNITS.map((value) => ({ value, label: value, hint: UNIT_NAMES[value] }));
  const upOptions = (["z", "y"] as const).map((value) => ({ value, label: value }));
  return [
    element("p", { class: "size", role: "status" }, `${x} × ${y} m, and ${z} m high`),
    element(
      "div",
      { class: "fields with-button" },
      captioned(
        "Drawn in",
        segments({
          label: "Drawn in",
          options: unitOptions,
          value: units,
          choose: (chosen) => look({ file, units: chosen, up }),
        }),
      ),
      captioned(
        "Up is",
        segments({
          label: "Up is",
          options: upOptions,
          value: up,
          choose: (chosen) => look({ file, units, up: chosen }),
        }),
      ),
    ),
    note(`${UNIT_REASONS[unitsFrom]} The person is 1.75 m tall.`),
  ];
}

function roomFields({ reading, preview }: Model, { look }: Start): Content {
  const { spaces, spaceIndex, volumeCubicMetres, leakFraction } = preview;
  const options = spaces.map(({ name, number, kind, volume }, value) => {
    const details = [volume && formatVolume(volume), KIND_WORDS[kind]].filter(Boolean).join(", ");
    return { value, label: `${name}${number && number !== name ? ` ${number}` : ""} (${details})` };
  });
  const choose = (index: number): void => look({ ...reading, space: spaces[index].choice });
  const isJoined = (volumeCubicMetres ?? 0) > JOINED_RATIO * (spaces[spaceIndex]?.volume ?? Infinity);
  const leak = `${formatNumber(100 * leakFraction, 0)} % of the sound leaks out through gaps. The next page shows where.`;
  return [
    element(
      "div",
      {},
      spaces.length > 1 &&
        pickerField({
          label: "Room",
          caption: `The model has ${spaces.length} spaces, the likeliest first`,
          options,
          value: spaceIndex,
          choose,
        }),
    ),
    volumeCubicMetres === null
      ? element(
          "p",
          { class: "notice" },
          "No closed room is here, so it will be taken as open air. If that is wrong, check the unit, or export the walls and ceiling too.",
        )
      : note(
          `${spaces.length > 1 ? "It" : "The model is one room, which"} holds ${formatVolume(volumeCubicMetres)} of air. `,
          isJoined && "That is more than the room itself, since it is open to other spaces, which will be heard too. ",
          leakFraction > NOTABLE_LEAK && leak,
        ),
  ];
}
