// Captioned controls for forms. Each tells of a value when the user has finished with it.

import { BAND_CENTRES_HZ, mapBands } from "../../acoustics/bands.ts";
import { keyByBand } from "../../acoustics/parameters/names.ts";
import { type Choice, captioned, picker, settling } from "./controls.ts";
import { type Content, element } from "./dom.ts";
import { formatBand } from "./format.ts";

interface Field {
  /** Its accessible name, which should tell it from its neighbours. */
  label: string;
  /** By default, the label. */
  caption?: string;
  placeholder?: string;
}

export interface NumberField extends Field {
  value: number | undefined;
  min?: number;
  max?: number;
  /** A box that may be left empty is set to null. */
  clear?(): unknown;
  set(value: number): unknown;
}

function bareNumberField({ label, value, min, max, placeholder, set, clear }: NumberField): HTMLElement {
  const on = settling((input) => (input.value === "" ? clear?.() : set(Number(input.value))));
  const attributes = { type: "number", step: "any", min, max, placeholder, required: !clear, "aria-label": label };
  return element("input", { ...attributes, value: String(value ?? ""), on });
}

export function numberField(field: NumberField): HTMLElement {
  return captioned(field.caption ?? field.label, bareNumberField(field));
}

export interface TextField extends Field {
  value: string | undefined;
  isRequired?: boolean;
  /** With this it takes several lines. */
  rows?: number;
  set(text: string): unknown;
}

export function textField({ label, caption, placeholder, value = "", isRequired, rows, set }: TextField): HTMLElement {
  const on = settling((input) => set(input.value.trim()));
  const attributes = { "aria-label": label, placeholder, required: isRequired, on };
  return captioned(
    caption ?? label,
    rows
      ? element("textarea", { ...attributes, rows }, value)
      : element("input", { type: "text", ...attributes, value }),
  );
}

export function pickerField<Value>(choice: Choice<Value> & { caption?: string }): HTMLElement {
  return captioned(choice.caption ?? choice.label, picker(choice));
}

export function checkbox(label: string, checked: boolean, set: (checked: boolean) => unknown): HTMLElement {
  const change = ({ target }: Event): void => void set((target as HTMLInputElement).checked);
  return element("label", { class: "check" }, element("input", { type: "checkbox", checked, on: { change } }), label);
}

/** A box for each name. `set` is told those that are then ticked. */
export function checkboxGroup(
  label: string,
  names: readonly string[],
  ticked: readonly string[],
  set: (ticked: string[]) => unknown,
): HTMLElement {
  const boxes = names.map((name) =>
    checkbox(name, ticked.includes(name), (isIn) =>
      set(isIn ? [...ticked, name] : ticked.filter((other) => other !== name)),
    ),
  );
  return element("div", { class: "row", role: "group", "aria-label": label }, boxes);
}

/** Fields side by side, in equal columns. */
export function fieldRow(...fields: Content[]): HTMLElement {
  return element("div", { class: "fields" }, fields);
}

export type BandTable = Readonly<Record<string, number>>;

/** A scene may also give one number for all bands, or a list of them. */
export function asBandTable(given: number | readonly number[] | BandTable = {}): BandTable {
  if (typeof given === "number") return keyByBand(mapBands(() => given));
  return Array.isArray(given) ? keyByBand(given) : (given as BandTable);
}

/** A box for each octave band. One that is left empty is left out of the table. */
export function bandFields(
  label: string,
  table: BandTable,
  set: (table: BandTable) => unknown,
  limits: Pick<NumberField, "min" | "max"> = {},
): HTMLElement {
  const boxes = BAND_CENTRES_HZ.map((centreHz) => {
    const { [centreHz]: value, ...others } = table;
    return numberField({
      label: `${label} at ${centreHz} Hz`,
      caption: formatBand(centreHz),
      value,
      ...limits,
      set: (given) => set({ ...others, [centreHz]: given }),
      clear: () => set(others),
    });
  });
  return element("div", { class: "fields band-fields", role: "group", "aria-label": label }, boxes);
}

/** Three boxes for x, y and z. */
export function pointFields(
  name: string,
  point: readonly number[],
  set: (axis: number, metres: number) => unknown,
): HTMLElement {
  return fieldRow(
    ["x", "y", "z"].map((letter, axis) =>
      numberField({
        label: `${letter} of ${name}`,
        caption: `${letter} (m)`,
        value: point[axis],
        set: (metres) => set(axis, metres),
      }),
    ),
  );
}
