import type { Question, Scale, TestDescription } from "../../../workflows/listening/types.ts";
import { type Content, element } from "../../shared/dom.ts";
import { say } from "../screen.ts";

/** A scale with more points is a slider. */
const MAX_BUTTONS = 11;

interface Option<Value> {
  value: Value;
  caption: Content;
}

/** A scale that runs through zero shows its signs. */
function pointText(value: number, { min }: Scale): string {
  return value < 0 ? `−${-value}` : `${min < 0 && value > 0 ? "+" : ""}${value}`;
}

function radioButtons<Value extends string | number>(
  name: string,
  options: Option<Value>[],
  chosen: Value | null | undefined,
  choose: (value: Value) => void,
): HTMLElement {
  const buttons = options.map(({ value, caption }) => {
    const input = element("input", { type: "radio", name, value, checked: value === chosen });
    input.addEventListener("change", () => choose(value));
    return element("label", {}, input, caption);
  });
  return element("div", { class: "options" }, buttons);
}

/** It shows no handle until it is touched, so that it suggests no answer. */
function slider({ label, scale }: Question, chosen: number | null, choose: (value: number) => void): HTMLElement {
  const { min, max, step, labels } = scale;
  const input = element("input", { type: "range", min, max, step, "aria-label": label, class: "untouched" });
  const output = element("output");
  const show = (value: number): void => {
    input.valueAsNumber = value;
    input.classList.remove("untouched");
    output.value = pointText(value, scale);
  };
  if (chosen !== null) show(chosen);
  // A click in the very middle changes nothing, and so raises no input event.
  for (const type of ["input", "click"]) {
    input.addEventListener(type, () => {
      show(input.valueAsNumber);
      choose(input.valueAsNumber);
    });
  }
  const marks = Object.entries(labels).map(([value, text]) => {
    const percent = (100 * (Number(value) - min)) / (max - min);
    // A label is centred on its point, except at the ends, where it would stick out.
    const shift = percent === 0 || percent === 100 ? percent : 50;
    return element("span", { style: `left: ${percent}%; translate: ${-shift}%` }, text);
  });
  return element("div", { class: "slider" }, output, input, element("div", { class: "marks small muted" }, marks));
}

export function ratingQuestion(
  question: Question,
  index: number,
  chosen: number | null,
  choose: (value: number) => void,
): HTMLElement {
  const { label, description, low, high, scale, points } = question;
  const options = points.map((value) => {
    const words = scale.labels[value];
    return { value, caption: [pointText(value, scale), words && element("span", { class: "small" }, words)] };
  });
  return element(
    "div",
    { class: "question", role: "group", "aria-label": label },
    element("div", {}, element("h3", {}, label), description && element("p", { class: "muted small" }, description)),
    element(
      "div",
      {},
      points.length > MAX_BUTTONS
        ? slider(question, chosen, choose)
        : radioButtons(`q${index}`, options, chosen, choose),
      (low || high) &&
        element("div", { class: "ends small muted" }, element("span", {}, low), element("span", {}, high)),
    ),
  );
}

export function abxQuestion(
  test: TestDescription,
  chosen: "A" | "B" | undefined,
  choose: (choice: "A" | "B") => void,
): HTMLElement {
  const text = say(test, "abxQuestion");
  const options = (["A", "B"] as const).map((sound) => ({ value: sound, caption: say(test, "abxChoice", { sound }) }));
  const buttons = radioButtons("choice", options, chosen, choose);
  return element("div", { class: "question", role: "group", "aria-label": text }, element("p", {}, text), buttons);
}
