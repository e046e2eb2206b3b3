import * as z from "zod";
import { defineFormat, optionalVersion } from "../../../base/format.ts";
import { InputError } from "../../../base/input-error.ts";
import { checkData, isPlainObject } from "../../../base/json/check-data.ts";
import { path } from "../../../base/json/values.ts";
import { MAX_SEED, SCENE_LIMITS } from "../../../scene/limits.ts";
import { LEAST_SOURCE_DISTANCE_METRES } from "../../../scene/positions.ts";
import { MAX_JOBS } from "./job.ts";

const SWEEP_VERSION = 1;

const byKey = z.record(z.string(), z.unknown());
const metres = z.number().max(1000);

const range = z.strictObject({ from: z.number(), to: z.number(), steps: z.int().min(2).max(MAX_JOBS).optional() });
const options = z.strictObject({ options: z.record(z.string(), byKey) });

export const placementSchema = z.strictObject({
  sources: z.int().min(1).max(SCENE_LIMITS.sources).optional(),
  receivers: z.int().min(1).max(SCENE_LIMITS.receivers).optional(),
  clearance: metres.min(0.01).default(0.5),
  separation: metres.min(LEAST_SOURCE_DISTANCE_METRES).default(1),
  height: z
    .tuple([metres.positive(), metres.positive()], { error: "must be the least and the most, as in [1.2, 1.8]." })
    .optional(),
});

const sweepSchema = z.strictObject({
  version: optionalVersion(SWEEP_VERSION),
  description: z.string().optional(),
  base: z.union([path, byKey]),
  vary: z.record(z.string(), z.union([z.array(z.unknown()).min(1), byKey])).default({}),
  draws: z.int().min(1).max(MAX_JOBS).optional(),
  seed: z.int().min(0).max(MAX_SEED).default(1),
  place: placementSchema.optional(),
});

export const SWEEP_FORMAT = defineFormat({ version: SWEEP_VERSION, schema: sweepSchema });

export type Sweep = z.output<typeof sweepSchema>;
export type Placement = z.output<typeof placementSchema>;
export type Variation = unknown[] | z.output<typeof range> | z.output<typeof options>;

/** Whether the data is an object with one of these keys, in any letter case. */
export function hasAnyKey(data: unknown, keys: readonly string[]): boolean {
  return isPlainObject(data) && Object.keys(data).some((key) => keys.includes(key.trim().toLowerCase()));
}

export function checkSweep(data: unknown, path: string): Sweep {
  const sweep = SWEEP_FORMAT.decode(data, path);
  if (sweep.place && !sweep.place.sources && !sweep.place.receivers) {
    throw new InputError(`${path}: place has nothing to place. Give it a number of "sources" or "receivers".`);
  }
  return sweep;
}

/** The form is told first, so that a fault is explained within the form that was meant. */
export function checkVariation(given: Sweep["vary"][string], key: string, path: string): Variation {
  if (Array.isArray(given)) return given;
  const schema = hasAnyKey(given, ["options"]) ? options : range;
  const within = z.strictObject({ vary: z.record(z.string(), schema) });
  return Object.values(checkData(within, { vary: { [key]: given } }, path).vary)[0];
}
