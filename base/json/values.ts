import * as z from "zod";
import { describeValue } from "./check-data.ts";

export const MAX_NAME_LENGTH = 200;

/** Map coordinates, such as those of UTM, stay under 10,000 km. */
const MAX_COORDINATE_METRES = 1e8;

const coordinate = z.number().min(-MAX_COORDINATE_METRES).max(MAX_COORDINATE_METRES);

export const point = z.tuple([coordinate, coordinate, coordinate], {
  error: ({ input }) =>
    input === undefined ? undefined : `is ${describeValue(input)}, but must be three numbers: [x, y, z].`,
});

export const direction = point.refine((vector) => Math.hypot(...vector) > 1e-9, {
  error: "has no length. Give a direction, such as [1, 0, 0].",
});

/** For a quantity that is out of range most often because it is in another unit. */
export function numberIn(unit: string, min: number, max: number): z.ZodNumber {
  const error = ({ input }: { input?: unknown }): string =>
    `is ${describeValue(input)}, but must be from ${min} to ${max}. Give it in ${unit}.`;
  return z.number().min(min, { error }).max(max, { error });
}

export const name = z.string().trim().min(1).max(MAX_NAME_LENGTH);

export const path = z
  .string()
  .trim()
  .min(1)
  .refine((text) => !/\p{Cc}/u.test(text), { error: "holds a control character. In a path, write / or \\\\ for \\." });
