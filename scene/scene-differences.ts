import { isPlainObject, spelling } from "../base/json/check-data.ts";
import { keyOf, NAMED_LISTS, withValue } from "./scene-keys.ts";

/** One value in which two scenes differ. Null stands for none. */
export interface Difference {
  at: string[];
  from: unknown;
  to: unknown;
}

type Parts = Map<string, unknown>;

/** A material, a panel or an option is one value. A source or a seat has several, which change apart. */
function depthUnder(section: string): number {
  return section === "sources" || section === "receivers" ? 3 : 2;
}

export function isSame(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (!isPlainObject(a) || !isPlainObject(b)) return (a ?? null) === (b ?? null);
  const [first, second] = [a, b].map((object) => new Map(Object.entries(object)));
  return [...first.keys(), ...second.keys()].every((key) => isSame(first.get(key), second.get(key)));
}

/** The least values that turn one scene into the other, and in reverse order turn it back. */
export function differencesBetween(before: unknown, after: unknown, at: string[] = []): Difference[] {
  if (isSame(before, after)) return [];
  const isNewSection = at.length === 1 && before === undefined;
  const [old, fresh] = [isNewSection ? new Map() : partsOf(before, at), partsOf(after, at)];
  if (!old || !fresh?.size || !canBeAddressed(old, fresh, Array.isArray(after))) {
    return [{ at, from: before ?? null, to: after ?? null }];
  }
  const gone = [...old.keys()].filter((step) => !fresh.has(step)).reverse();
  return [...gone, ...fresh.keys()].flatMap((step) =>
    differencesBetween(old.get(step), fresh.get(step), [...at, step]),
  );
}

/** An object's values by key, or a list's items by name. Undefined for what is only ever replaced whole. */
function partsOf(value: unknown, at: readonly string[]): Parts | undefined {
  if (at.length >= depthUnder(at[0])) return undefined;
  if (isPlainObject(value)) return new Map(Object.entries(value));
  if (!Array.isArray(value) || at.length !== 1 || !NAMED_LISTS.includes(at[0])) return undefined;
  const parts = new Map(value.map((item) => [String(item?.name), item]));
  return parts.size === value.length ? parts : undefined;
}

/** Whether a key can name each part without doubt. A list can only grow or shrink at its end. */
function canBeAddressed(old: Parts, fresh: Parts, isList: boolean): boolean {
  const steps = [...new Set([...old.keys(), ...fresh.keys()])];
  if (steps.some((step) => keyOf([step]) === undefined)) return false;
  if (isList) {
    const isInOrder = [...fresh.keys()].every((step, index) => step === steps[index]);
    return isInOrder && !steps.some((step) => /^\d+$/.test(step));
  }
  const isMistakable = (step: string, others: Parts): boolean =>
    !others.has(step) && spelling(step, steps.toSpliced(steps.indexOf(step), 1)) !== step;
  return !steps.some((step) => isMistakable(step, old) || isMistakable(step, fresh));
}

export function reversed(differences: readonly Difference[]): Difference[] {
  return differences.map(({ at, from, to }) => ({ at, from: to, to: from })).reverse();
}

/** The scene with the differences made, or undefined if any of those values has since become something else. */
export function withDifferences<Given>(scene: Given, differences: readonly Difference[]): Given | undefined {
  let changed: unknown = scene;
  for (const { at, from, to } of differences) {
    const holder = at.length > 1 ? valueAt(changed, at.slice(0, -1)) : changed;
    const present = valueAt(changed, at);
    if (isSame(present, to)) continue;
    const hasPlace = holder === undefined ? at.length === 2 : typeof holder === "object";
    if (!hasPlace || !isSame(present, from)) return undefined;
    changed = withTidyValue(changed, at, to, "the scene");
  }
  return changed as Given;
}

export function valueAt(scene: unknown, at: readonly string[]): unknown {
  return at.reduce((holder, step) => {
    if (Array.isArray(holder)) return /^\d+$/.test(step) ? holder[+step] : holder.find((item) => item?.name === step);
    return isPlainObject(holder) && Object.hasOwn(holder, step) ? holder[step] : undefined;
  }, scene);
}

/** As `withValue`, but a section that loses its last value goes too, unless a scene must have it. */
export function withTidyValue(scene: unknown, at: readonly string[], value: unknown, place: string): unknown {
  if (at.length === 0) return value;
  const changed = withValue(scene, at, value, place);
  const section = valueAt(changed, [at[0]]);
  const isEmptied = value === null && typeof section === "object" && Object.keys(section ?? {}).length === 0;
  return isEmptied && !["materials", "receivers"].includes(at[0]) ? withValue(changed, [at[0]], null, place) : changed;
}
