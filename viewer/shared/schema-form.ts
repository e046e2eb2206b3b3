// A form for any value that a JSON Schema describes, so that no key of a scene is out of the page's reach.

import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { isPlainObject } from "../../base/json/check-data.ts";
import { capitalised } from "../../base/wording.ts";
import { button, note, picker } from "./controls.ts";
import { type Content, element } from "./dom.ts";
import { type BandTable, bandFields, fieldRow, numberField, pickerField, textField } from "./fields.ts";

export interface Schema {
  type?: string;
  description?: string;
  const?: unknown;
  enum?: unknown[];
  examples?: string[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  minItems?: number;
  anyOf?: Schema[];
  oneOf?: Schema[];
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
}

export interface Slot {
  schema: Schema;
  value: unknown;
  /** What it is called, after all that it lies in. */
  names: string[];
  isOptional: boolean;
  /** Undefined takes the value out. */
  set(value: unknown): void;
}

const ANYTHING: Schema[] = [
  { type: "null" },
  { type: "string" },
  { type: "number" },
  { type: "boolean" },
  { type: "array", items: {} },
  { type: "object", additionalProperties: {} },
];

const FORM_NAMES: Record<string, string> = {
  null: "Nothing",
  string: "A name or a file",
  number: "One number",
  integer: "One number",
  boolean: "Yes or no",
  array: "A list",
  object: "In detail",
};

const UNIT_SYMBOLS: Record<string, string> = { db: "dB", hz: "Hz", metres: "m", seconds: "s", watts: "W" };

/** "backgroundNoiseDb" as "Background noise dB". Abbreviations such as "T30" stay as they are. */
export function wordsOfKey(key: string): string {
  const words = key
    .replace(/([a-z])([A-Z][a-z]+)/g, (_, last, word) => `${last} ${word.toLowerCase()} `)
    .replace(/ ([A-Z])/g, (start) => start.toLowerCase());
  const tidy = words.replace(/ +/g, " ").trim();
  return capitalised(tidy.replace(/ (db|hz|metres|seconds|watts)$/, (_, unit: string) => ` (${UNIT_SYMBOLS[unit]})`));
}

export function schemaForm(slot: Slot): Content {
  const { schema, value, names, isOptional, set } = slot;
  const forms = formsOf(schema);
  if (forms.length === 1 && isScalar(forms[0])) {
    return element("div", { class: "slot" }, scalarField(slot), schema.description && note(schema.description));
  }
  const form = forms.find((each) => fits(each, value));
  const label = names.join(", ");
  const choice =
    forms.length > 1
      ? picker({
          label: `Form of ${label}`,
          options: [
            ...(isOptional || !form ? [{ value: undefined, label: "Not set" }] : []),
            ...forms.map((each) => ({ value: each, label: nameOfForm(each) })),
          ],
          value: form,
          choose: (chosen) => set(chosen && firstValue(chosen)),
        })
      : (isOptional || !form) &&
        button(form ? "Remove" : "Add", () => set(form ? undefined : firstValue(forms[0])), {
          "aria-label": `${form ? "Remove" : "Add"} ${label}`,
        });
  return element(
    "div",
    { class: "slot nested", role: "group", "aria-label": label },
    element("div", { class: "spread" }, element("b", {}, names.at(-1)), choice),
    element("div", {}, schema.description && note(schema.description)),
    form && form.const === undefined && form.type !== "null" && partsOf({ ...slot, schema: form, isOptional: false }),
  );
}

function formsOf(schema: Schema): Schema[] {
  const forms = schema.anyOf ?? schema.oneOf;
  if (forms) return forms.flatMap(formsOf);
  return schema.type === undefined && !schema.enum && schema.const === undefined ? ANYTHING : [schema];
}

function isScalar({ type }: Schema): boolean {
  return type !== "object" && type !== "array";
}

/** The key whose fixed value tells one kind of object from another, as `kind` does of a layer. */
function tagOf({ properties = {} }: Schema): [string, unknown] | undefined {
  const tagged = Object.entries(properties).find(([, property]) => property.const !== undefined);
  return tagged && [tagged[0], tagged[1].const];
}

function fits(form: Schema, value: unknown): boolean {
  if (form.const !== undefined) return value === form.const;
  if (form.enum) return form.enum.includes(value);
  if (form.type === "array") return Array.isArray(value);
  if (form.type === "null") return value === null;
  if (form.type !== "object") return typeof value === (form.type === "integer" ? "number" : form.type);
  if (!isPlainObject(value)) return false;
  const tag = tagOf(form);
  return !tag || value[tag[0]] === tag[1];
}

function nameOfForm(form: Schema): string {
  if (form.const !== undefined) return form.const === false ? "None" : wordsOfKey(String(form.const));
  if (isBandTable(form)) return "By band";
  return form.enum ? "One of a list" : wordsOfKey(String(tagOf(form)?.[1] ?? FORM_NAMES[form.type ?? "string"]));
}

function isBandTable({ additionalProperties }: Schema): boolean {
  return typeof additionalProperties === "object" && additionalProperties.type === "number";
}

/** The least that the schema asks for. */
function firstValue(schema: Schema): unknown {
  const [form] = formsOf(schema);
  const { type, items = {}, properties = {}, required = [], minItems = 0, minimum = 0, maximum = 0 } = form;
  if (form.const !== undefined || form.enum) return form.const ?? form.enum?.[0];
  if (type === "object") return Object.fromEntries(required.map((key) => [key, firstValue(properties[key])]));
  if (type === "array") {
    return Array.isArray(items) ? items.map(firstValue) : Array.from({ length: minItems }, () => firstValue(items));
  }
  if (type === "number" || type === "integer") return form.default ?? Math.max(minimum, Math.min(0, maximum));
  return type === "null" ? null : type === "boolean" || (form.examples?.[0] ?? "");
}

function scalarField({ schema, value, names, isOptional, set }: Slot): Content {
  const naming = { label: names.join(", "), caption: names.at(-1) };
  const placeholder = schema.default === undefined ? undefined : String(schema.default);
  const listed = schema.enum ?? (schema.type === "boolean" ? [true, false] : undefined);
  if (listed) {
    const wordFor = (each: unknown): string => (each === true ? "Yes" : each === false ? "No" : String(each));
    const unset = { value: undefined, label: placeholder ? `As usual (${wordFor(schema.default)})` : "Not set" };
    const options = listed.map((each) => ({ value: each, label: wordFor(each) }));
    return pickerField({ ...naming, options: isOptional ? [unset, ...options] : options, value, choose: set });
  }
  if (schema.type === "string") {
    const setText = (text: string): void => set(text === "" && isOptional ? undefined : text);
    return textField({ ...naming, placeholder, value: value as string | undefined, set: setText });
  }
  const limits = { min: schema.minimum, max: schema.maximum, clear: isOptional ? () => set(undefined) : undefined };
  return numberField({ ...naming, ...limits, placeholder, value: value as number | undefined, set });
}

function partsOf(slot: Slot): Content {
  const { schema, value, names, set } = slot;
  if (isScalar(schema)) return scalarField({ ...slot, names: [...names, "Value"] });
  if (Array.isArray(value)) return itemsOf(slot, value);
  const object = value as Record<string, unknown>;
  const isByOctave = Object.keys(object).every((key) => BAND_CENTRES_HZ.some((centreHz) => key === String(centreHz)));
  if (isBandTable(schema) && isByOctave) return bandFields(names.join(", "), object as BandTable, set);
  if (!schema.properties) return entriesOf(slot, Object.entries(object));
  return Object.entries(schema.properties).map(
    ([key, property]) =>
      property.const === undefined &&
      schemaForm({
        schema: property,
        value: object[key],
        names: [...names, wordsOfKey(key)],
        isOptional: !schema.required?.includes(key),
        set: (given) => set({ ...object, [key]: given }),
      }),
  );
}

function itemsOf({ schema: { items = {} }, names, set }: Slot, list: unknown[]): Content {
  const slotAt = (index: number, schema: Schema, name: string, isOptional: boolean): Slot => ({
    schema,
    value: list[index],
    names: [...names, name],
    isOptional,
    set: (given) => set(given === undefined ? list.toSpliced(index, 1) : list.with(index, given)),
  });
  if (Array.isArray(items)) {
    const nameAt = (index: number): string => (items.length === 3 ? "xyz"[index] : String(index + 1));
    return fieldRow(items.map((item, index) => schemaForm(slotAt(index, item, nameAt(index), false))));
  }
  return [
    list.map((_, index) => schemaForm(slotAt(index, items, `No. ${index + 1}`, true))),
    addButton(names, () => set([...list, firstValue(items)])),
  ];
}

function entriesOf({ schema, names, set }: Slot, entries: [string, unknown][]): Content {
  const each = typeof schema.additionalProperties === "object" ? schema.additionalProperties : {};
  const setEntries = (list: [string, unknown][]): void => set(Object.fromEntries(list));
  const isTaken = (name: string): boolean => entries.some(([key]) => key === name);
  const rows = entries.map(([key, value], index) => [
    textField({
      label: `${names.join(", ")}, Name ${index + 1}`,
      caption: "Name",
      value: key,
      isRequired: true,
      set: (name) => isTaken(name) || setEntries(entries.with(index, [name, value])),
    }),
    schemaForm({
      schema: each,
      value,
      names: [...names, key],
      isOptional: true,
      set: (given) => setEntries(given === undefined ? entries.toSpliced(index, 1) : entries.with(index, [key, given])),
    }),
  ]);
  let count = entries.length + 1;
  while (isTaken(`new ${count}`)) count++;
  return [rows, addButton(names, () => setEntries([...entries, [`new ${count}`, firstValue(each)]]))];
}

function addButton(names: readonly string[], add: () => void): HTMLElement {
  return element("div", {}, button("Add one", add, { "aria-label": `Add one to ${names.join(", ")}` }));
}
