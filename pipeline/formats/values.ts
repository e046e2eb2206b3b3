// What the formats of a result are made of. These check a value's form and never its range, since whatever a run
// has found must be stored, and must open again.

import * as z from "zod";
import { type ByParameter, mapParameters } from "../../acoustics/parameters/names.ts";
import { isPlainObject } from "../../base/json/check-data.ts";
import type { Vector3 } from "../../base/vector.ts";

export const RENDER_AGAIN = "Render the scene again.";

/** A value for each octave band, as in `{"63": 0.1, "125": 0.2, …}`. */
export type ByBand<Value = number> = Record<string, Value>;

/** A path within the result's folder, with `/` between its parts. */
export type ResultPath = string;

export const resultPath: z.ZodType<ResultPath> = z.string();

/** JSON holds null in place of a number that is not finite. */
function isFigure(value: unknown): boolean {
  return typeof value === "number" || value === null;
}

function areFigures(list: unknown): boolean {
  return Array.isArray(list) && list.every(isFigure);
}

export const figure = z.custom<number>(isFigure);

/** A list of them is checked as one value, since a seat map holds millions. */
export function figures<List extends readonly (number | null)[] = number[]>(): z.ZodType<List> {
  return z.custom<List>(areFigures);
}

/** The same by name or by band. */
export function figureTable<Table extends Record<string, number | null> = ByBand>(): z.ZodType<Table> {
  return z.custom<Table>((table) => isPlainObject(table) && Object.values(table).every(isFigure));
}

/** A list of them, or null, in each band. */
export function figuresByBand<List extends readonly number[]>(): z.ZodType<ByBand<List | null>> {
  return z.custom<ByBand<List | null>>(
    (table) => isPlainObject(table) && Object.values(table).every((list) => list === null || areFigures(list)),
  );
}

export const vector = figures<Vector3>().refine((list) => list.length === 3);

/** A key for each ISO 3382 parameter. */
export function parameterKeys<Schema extends z.ZodType>(schema: Schema): ByParameter<Schema> {
  return mapParameters(() => schema);
}

export const float32Array = z.custom<Float32Array>((array) => array instanceof Float32Array);
export const float64Array = z.custom<Float64Array>((array) => array instanceof Float64Array);
export const uint32Array = z.custom<Uint32Array>((array) => array instanceof Uint32Array);
