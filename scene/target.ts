import * as z from "zod";
import { BAND_CENTRES_HZ } from "../acoustics/bands.ts";
import { isParameterName, STANDARD_BANDS } from "../acoustics/parameters/names.ts";
import {
  LIMITED_FIGURES,
  LIMITED_NAMES,
  type Limit,
  type LimitedName,
  type Target,
} from "../acoustics/targets/limit.ts";
import { type RoomSize, STANDARD_NAMES, standardTarget } from "../acoustics/targets/standards.ts";
import { InputError } from "../base/input-error.ts";
import { quote } from "../base/wording.ts";
import { parseOctaveCentreHz } from "./materials/coefficients.ts";

const standardName = z.enum(STANDARD_NAMES);
const end = z.union([z.number(), z.record(z.string(), z.number())]).optional();

const ownLimit = z.strictObject({
  min: end.describe('One number for the single-number figure, or a table such as {"500": 0.8} for each band in it.'),
  max: end.describe("Likewise."),
  everySeat: z.boolean().optional().describe("True if every receiver and seat must meet it, and not just the mean."),
});

const ownLimits = Object.fromEntries(LIMITED_NAMES.map((name) => [name, ownLimit.optional()]));

const brief = z.strictObject({
  standard: standardName.optional().describe("A standard whose limits hold beside the brief's own."),
  ...(ownLimits as Record<LimitedName, z.ZodOptional<typeof ownLimit>>),
});

export const targetSchema = z.union([standardName, brief]);

export type SceneTarget = z.output<typeof targetSchema>;

/** The limits that a scene's `target` sets for a room of that size. `place` is the scene, for messages. */
export function resolveTarget(given: SceneTarget, size: RoomSize, place: string): Target {
  if (typeof given === "string") return standardTarget(given, size);
  const limits = LIMITED_NAMES.flatMap((name) =>
    given[name] ? limitsOn(name, given[name], `${place}: target.${name}`) : [],
  );
  if (given.standard === undefined) {
    if (limits.length > 0) return { title: "The brief", conditions: [], applies: true, warnings: [], limits };
    throw new InputError(`${place}: target is empty. Name a standard, or give a limit such as {"STI": {"min": 0.6}}.`);
  }
  const standard = standardTarget(given.standard, size);
  if (limits.length === 0) return standard;
  return { ...standard, title: `${standard.title}, and the brief`, limits: [...standard.limits, ...limits] };
}

function limitsOn(parameter: LimitedName, { min, max, everySeat }: z.output<typeof ownLimit>, place: string): Limit[] {
  if (min === undefined && max === undefined) throw new InputError(`${place} has no limit. Give "min" or "max".`);
  const [least, most] = [endsByBand(parameter, min, `${place}.min`), endsByBand(parameter, max, `${place}.max`)];
  const tabulated = BAND_CENTRES_HZ.filter((centreHz) => least.has(centreHz) || most.has(centreHz));
  // A/V has no single number. A number beside a table holds in each of that table's bands.
  const untabulated = parameter === "A/V" ? STANDARD_BANDS.map((band) => BAND_CENTRES_HZ[band]) : [null];
  return (tabulated.length > 0 ? tabulated : untabulated).map((band) => {
    const [min, max] = [least, most].map((ends) => ends.get(band) ?? ends.get(null) ?? null);
    if (min === null || max === null || min <= max)
      return { parameter, band, min, max, ...(everySeat && { everySeat }) };
    throw new InputError(`${place}${band ? ` at ${band} Hz` : ""}: min is ${min}, above max, ${max}. Swap them.`);
  });
}

/** By the band's centre in Hz, or under null if it is one number. No band is filled in: a brief says what it says. */
function endsByBand(parameter: LimitedName, given: z.output<typeof end>, place: string): Map<number | null, number> {
  if (given === undefined) return new Map();
  if (typeof given === "number") return new Map([[null, checkEnd(parameter, given, place)]]);
  if (!isParameterName(parameter) && parameter !== "A/V") {
    throw new InputError(`${place} is a table, but ${parameter} is not judged by band. Give one number.`);
  }
  const ends = new Map<number | null, number>();
  for (const [label, value] of Object.entries(given)) {
    const centreHz = parseOctaveCentreHz(label, place);
    if (!BAND_CENTRES_HZ.some((known) => known === centreHz)) {
      throw new InputError(`${place}: nothing is predicted at ${quote(label)}. Keep to 63 to 8000 Hz.`);
    }
    if (ends.has(centreHz)) throw new InputError(`${place} has ${centreHz} Hz twice. Delete one.`);
    ends.set(centreHz, checkEnd(parameter, value, `${place} at ${centreHz} Hz`));
  }
  if (ends.size > 0) return ends;
  throw new InputError(`${place} has no bands. Give one number, or a table such as {"500": 0.8}.`);
}

function checkEnd(parameter: LimitedName, value: number, place: string): number {
  const { unit } = LIMITED_FIGURES[parameter];
  if (unit === "" && parameter !== "BR" && (value < 0 || value > 1)) {
    throw new InputError(`${place} is ${value}, but must be from 0 to 1. Write 50 % as 0.5.`);
  }
  if (unit === "s" && (value < 0 || value > 100)) {
    throw new InputError(`${place} is ${value}, but must be from 0 to 100. Give it in seconds.`);
  }
  return value;
}
