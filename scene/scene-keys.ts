import { InputError } from "../base/input-error.ts";
import { describeValue, isPlainObject, spelling } from "../base/json/check-data.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { quote } from "../base/wording.ts";

const STEP = /\[\s*(\d+)\s*\]|\[\s*"([^"]+)"\s*\]|\[\s*'([^']+)'\s*\]|(?:^|\.)([^.[\]]+)/gy;

/** The lists whose items go by their names. */
export const NAMED_LISTS: readonly string[] = ["sources", "receivers", "systems", "panels"];

/** New values by key, as in `{"air.humidity": 30}`. Null removes what is there. */
export type SceneChanges = Readonly<Record<string, unknown>>;

/** A copy of the scene with the changes made in turn, and without its options. It is yet to be checked. */
export function withChanges(scene: object, changes: SceneChanges, place: string): unknown {
  const base = withValue(scene, ["options"], null, place);
  return Object.entries(changes).reduce((changed, [key, value]) => {
    const steps = parseKey(key.trim(), place);
    if (steps[0].toLowerCase() !== "options") return withValue(changed, steps, value, place);
    throw new InputError(`${place}: an option cannot have options. Give each combination a name of its own.`);
  }, base);
}

/** `sources[0].position` or `materials['wall.2']` as its steps. `place` is the file, for messages. */
export function parseKey(key: string, place: string): string[] {
  const matches = [...key.matchAll(STEP)];
  const steps = matches.map(([, index, inQuotes, inApostrophes, word]) => index ?? inQuotes ?? inApostrophes ?? word);
  if (key !== "" && matches.map(([text]) => text).join("") === key) return steps.map((step) => step.trim());
  throw new InputError(
    `${place}: ${quote(key)} is not a key of a scene. Write it as in air.humidity, sources[0].position or materials['wall.2'].`,
  );
}

/** The key that has those steps. Undefined if one cannot be written, as with both kinds of quote in it. */
export function keyOf(steps: readonly string[]): string | undefined {
  const parts = steps.map((step) => {
    if (step === "" || step !== step.trim()) return undefined;
    if (!/[.[\]]/.test(step)) return `.${step}`;
    return step.includes("'") ? (step.includes('"') ? undefined : `["${step}"]`) : `['${step}']`;
  });
  return parts.includes(undefined) ? undefined : parts.join("").replace(/^\./, "");
}

/** A copy of the scene with the value at the end of the steps replaced, or removed if the new one is null. */
export function withValue(scene: unknown, steps: readonly string[], value: unknown, place: string): unknown {
  const descend = (holder: unknown, depth: number): unknown => {
    if (depth === steps.length) return value;
    const refuse = (cause: string): InputError =>
      new InputError(`${place}: ${steps.join(".")} cannot be set, because ${steps.slice(0, depth).join(".")} ${cause}`);
    const step = steps[depth];
    const section = steps[0].toLowerCase();
    if (depth === 1 && steps.length === 2 && NAMED_LISTS.includes(section) && isPlainObject(value)) {
      // Any other item must repeat its name to be added, so that a slip in a key is not taken for a new source.
      const mayBeNew = section === "panels" || value.name === step;
      if (mayBeNew) return withItem(Array.isArray(holder) ? holder : [], step, value);
    }
    if (Array.isArray(holder)) {
      const names = holder.map((item) => (isPlainObject(item) ? String(item.name) : ""));
      const index = /^\d+$/.test(step) ? Number(step) : names.indexOf(step);
      if (!(index in holder)) throw refuse(`has no item ${quote(step)}.${didYouMean(step, names) || " Count from 0."}`);
      const item = descend(holder[index], depth + 1);
      return item === null ? holder.toSpliced(index, 1) : holder.with(index, item);
    }
    const object = spelledOut(holder, steps.slice(0, depth));
    if (!isPlainObject(object)) throw refuse(`is ${describeValue(holder)}. Vary that as a whole.`);
    const entries = new Map(Object.entries(object));
    const key = entries.has(step) ? step : spelling(step, [...entries.keys()]);
    const item = descend(entries.get(key), depth + 1);
    if (item === null) entries.delete(key);
    else entries.set(key, item);
    return Object.fromEntries(entries);
  };
  return descend(scene, 0);
}

/** An item takes the place of the one with that number or name. If there is none, it is added. */
function withItem(items: readonly unknown[], step: string, item: Record<string, unknown>): unknown[] {
  const isNumber = /^\d+$/.test(step);
  const index = isNumber ? Number(step) : items.findIndex((other) => isPlainObject(other) && other.name === step);
  const named = isNumber ? item : { name: step, ...item };
  return index in items ? items.with(index, named) : [...items, named];
}

/** The long form of what a scene may leave out, or give as a name alone. */
function spelledOut(value: unknown, steps: readonly string[]): unknown {
  if (typeof value !== "string") return value ?? {};
  const section = steps[0].toLowerCase();
  if (section === "model" && steps.length === 1) return { file: value };
  if (section === "target" && steps.length === 1) return { standard: value };
  return ["materials", "library"].includes(section) && steps.length === 2 ? { material: value } : value;
}
