import { clamp } from "../../../base/clamp.ts";
import { InputError } from "../../../base/input-error.ts";
import type { Random } from "../../../base/random.ts";
import { roundTo } from "../../../base/round.ts";
import { quote } from "../../../base/wording.ts";
import { sha256 } from "../../../pipeline/files/hash.ts";
import { parseKey } from "../../../scene/scene-keys.ts";
import { FIXED_COLUMNS } from "../folder/summary-table.ts";
import type { SweptValue } from "../types.ts";
import { checkVariation, type Sweep } from "./sweep-schema.ts";

/** One value of one thing that is swept. */
export interface Choice {
  cell: SweptValue;
  /** What stands for it in a folder's name. */
  word: string;
  changes: { steps: string[]; value: unknown }[];
}

export interface Dimension {
  column: string;
  /** Undefined for a range without steps. */
  choices?: Choice[];
  draw(random: Random): Choice;
}

const MAX_WORD_LENGTH = 32;

export function dimensionsOf({ vary }: Sweep, path: string): Dimension[] {
  return Object.entries(vary).map(([written, given]) => {
    const column = written.trim();
    const place = `${path}: vary ${quote(column)}`;
    if (FIXED_COLUMNS.includes(column)) {
      throw new InputError(`${place}: the table has a column of that name already. Choose another.`);
    }
    const variation = checkVariation(given, column, path);
    if ("options" in variation) {
      const choices = Object.entries(variation.options).map(([name, changes]) => choice(name, changes, path));
      return listed(column, choices, place);
    }
    const choose = (value: unknown): Choice => choice(value, { [column]: value }, path);
    if (Array.isArray(variation)) return listed(column, variation.map(choose), place);
    const { from, to, steps } = variation;
    const at = (share: number): Choice => choose(between(from, to, share));
    if (steps === undefined) return { column, draw: (random) => at(random()) };
    const choices = Array.from({ length: steps }, (_, step) => at(step / (steps - 1)));
    return listed(column, choices, place);
  });
}

/** Rounded to a billionth of the range, so that 0.1 + 0.2 is 0.3. */
function between(from: number, to: number, share: number): number {
  const decimals = clamp(9 - Math.floor(Math.log10(Math.abs(to - from))), 0, 100);
  return roundTo(from + share * (to - from), decimals);
}

function listed(column: string, choices: Choice[], place: string): Dimension {
  if (choices.length === 0) throw new InputError(`${place} has no options. Add one.`);
  const seen = new Set<SweptValue>();
  for (const { cell } of choices) {
    if (seen.has(cell)) throw new InputError(`${place} has the value ${quote(String(cell))} twice. Delete one.`);
    seen.add(cell);
  }
  return { column, choices, draw: (random) => choices[Math.floor(random() * choices.length)] };
}

function choice(shown: unknown, changes: Record<string, unknown>, path: string): Choice {
  const cell = typeof shown === "object" && shown !== null ? JSON.stringify(shown) : (shown as SweptValue);
  return {
    cell,
    word: wordFor(String(cell ?? "none")),
    changes: Object.entries(changes).map(([key, value]) => ({ steps: parseKey(key.trim(), path), value })),
  };
}

/** It depends on the value alone, so a job keeps its folder when other values are added or taken away. */
function wordFor(text: string): string {
  const word = (text.match(/[\p{L}\p{N}.+-]+/gu) ?? []).join("_");
  return word !== "" && word.length <= MAX_WORD_LENGTH ? word : sha256(text).slice(0, 8);
}
