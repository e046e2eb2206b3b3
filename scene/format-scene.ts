import { isPlainObject } from "../base/json/check-data.ts";

const LINE_WIDTH = 120;

/** A scene, or the like, as JSON for people to edit: whatever fits on a line stays on one, such as a position or a material. */
export function formatScene(scene: object): string {
  return `${format(scene, "", 0)}\n`;
}

function format(value: unknown, indent: string, usedWidth: number): string {
  const line = oneLine(value);
  const parts = partsOf(value);
  const holdsOnlyObjects = parts.length > 1 && parts.every(([, item]) => isPlainObject(item));
  if (parts.length === 0 || (usedWidth + line.length < LINE_WIDTH && indent !== "" && !holdsOnlyObjects)) return line;
  const inner = `${indent}  `;
  const lines = parts.map(([label, item]) => inner + label + format(item, inner, inner.length + label.length));
  return `${line[0]}\n${lines.join(",\n")}\n${indent}${line.at(-1)}`;
}

function oneLine(value: unknown): string {
  const inside = partsOf(value)
    .map(([label, item]) => label + oneLine(item))
    .join(", ");
  if (inside === "") return JSON.stringify(value);
  return Array.isArray(value) ? `[${inside}]` : `{ ${inside} }`;
}

/** The items of a list or an object, each with what is written before it. */
function partsOf(value: unknown): [label: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ["", item]);
  const entries = isPlainObject(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => (item === undefined ? [] : [[`${JSON.stringify(key)}: `, item]]));
}
