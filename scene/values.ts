import * as z from "zod";
import { InputError } from "../base/input-error.ts";
import { describeValue } from "../base/json/check-data.ts";

/** The ranges are checked where the bands are read, which has more to say about them. */
export const bandValues = z.union([z.number(), z.record(z.string(), z.number()), z.array(z.number())]);

export function checkDecibels(value: unknown, place: string): number {
  if (typeof value === "number" && Math.abs(value) <= 200) return value;
  throw new InputError(`${place} is ${describeValue(value)}, but must be from -200 to 200 dB.`);
}
