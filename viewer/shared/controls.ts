import { type Content, element, type Listeners } from "./dom.ts";

export interface Option<Value> {
  value: Value;
  label: string;
  /** The heading that it stands under in a list. */
  group?: string;
  /** Shown when the pointer rests on it. */
  hint?: string;
}

export interface Choice<Value> {
  label: string;
  options: readonly Option<Value>[];
  value: Value;
  choose(value: Value): void;
}

export function optionsOf(names: readonly string[]): Option<string>[] {
  return names.map((name) => ({ value: name, label: name }));
}

/** A few options side by side. */
export function segments<Value>({ label, options, value, choose }: Choice<Value>): HTMLElement {
  const buttons = options.map((option) =>
    button(option.label, () => choose(option.value), {
      "aria-pressed": String(option.value === value),
      title: option.hint,
    }),
  );
  return element("div", { class: "segments", role: "group", "aria-label": label }, buttons);
}

/** Any number of options in a drop-down list. */
export function picker<Value>({ label, options, value, choose }: Choice<Value>): HTMLSelectElement {
  const entriesIn = (group: string | undefined): HTMLOptionElement[] =>
    options.flatMap((option, index) =>
      option.group === group
        ? [element("option", { value: index, selected: option.value === value, title: option.hint }, option.label)]
        : [],
    );
  const groups = [...new Set(options.map(({ group }) => group))];
  const change = ({ target }: Event): void => choose(options[Number((target as HTMLSelectElement).value)].value);
  return element(
    "select",
    { "aria-label": label, on: { change } },
    groups.map((group) => (group ? element("optgroup", { label: group }, entriesIn(group)) : entriesIn(group))),
  );
}

export function button(
  content: Content,
  click: () => void,
  attributes: Record<string, string | boolean | undefined> = {},
): HTMLButtonElement {
  return element("button", { type: "button", ...attributes, on: { click } }, content);
}

/** A button that asks for a file. */
export function fileButton(label: string, accept: string, open: (file: File) => void): HTMLElement {
  const change = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    if (input.files?.[0]) open(input.files[0]);
    // Or the same file could not be chosen twice.
    input.value = "";
  };
  return element("label", { class: "file" }, label, element("input", { type: "file", accept, on: { change } }));
}

/** A control under its caption. The control carries its own accessible name. */
export function captioned(caption: string, ...controls: Content[]): HTMLElement {
  return element("div", { class: "captioned" }, element("span", { "aria-hidden": "true" }, caption), controls);
}

export interface NumberSetting {
  label: string;
  value: number;
  step: number | "any";
  min?: number;
  max?: number;
  set(value: number): void;
}

type Box = HTMLInputElement | HTMLTextAreaElement;

/**
 * The listeners of a box that is set when the user has finished with it. Once `set` has settled, the box shows what the
 * page holds, so a value that was refused does not stay in it.
 */
export function settling(set: (box: Box) => unknown): Listeners {
  return {
    beforeinput: readCommaAsPoint,
    async change({ target }) {
      const box = target as Box;
      const typed = box.value;
      if (hadComma.delete(box) && THOUSANDS.test(typed)) box.setCustomValidity(UNCLEAR_COMMA);
      if (!box.reportValidity()) return;
      await set(box);
      if (box.value === typed) box.value = box.defaultValue;
    },
    blur({ target }) {
      const box = target as Box;
      if (!box.validity.valid) box.value = box.defaultValue;
      box.setCustomValidity("");
    },
  };
}

const hadComma = new WeakSet<Box>();
const THOUSANDS = /^-?[1-9]\d{0,2}\.(\d{3})+$/;
const UNCLEAR_COMMA = "That comma could mark thousands or decimals. Leave it out, or type a point.";

/** A browser in English drops a comma, and would take 0,6 for 6. */
function readCommaAsPoint(event: InputEvent): void {
  const box = event.target as Box;
  box.setCustomValidity("");
  if (box.type !== "number" || !event.data?.includes(",")) return;
  event.preventDefault();
  hadComma.add(box);
  // A number box has no other way to write at its caret.
  document.execCommand("insertText", false, event.data.replaceAll(",", "."));
}

export function numberBox({ label, set, ...limits }: NumberSetting): HTMLInputElement {
  const on = settling((box) => set(Number(box.value)));
  return element("input", { type: "number", required: true, "aria-label": label, ...limits, on });
}

/** A slider, which is set all the while it moves. */
export function slider({ label, set, ...limits }: NumberSetting): HTMLInputElement {
  const input = ({ target }: Event): void => set((target as HTMLInputElement).valueAsNumber);
  const { value, ...range } = limits;
  // The value comes last, because it is clamped to the range that is already set.
  return element("input", {
    type: "range",
    "aria-label": label,
    ...range,
    value,
    disabled: range.max === range.min,
    on: { input },
  });
}

/** A remark in small print. */
export function note(...content: Content[]): HTMLElement {
  return element("p", { class: "muted small" }, content);
}
