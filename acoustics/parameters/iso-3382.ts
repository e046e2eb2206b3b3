import { mean } from "../../base/statistics.ts";
import { decibels } from "../bands.ts";
import { DECAY_RANGES, decayTime, type Outcome, tooLittleRange } from "./decay-time.ts";
import {
  decayCurveDb,
  decayRangeDb,
  type Echogram,
  energyAfter,
  energyBefore,
  lengthSeconds,
  totalEnergy,
} from "./echogram.ts";
import { type ByParameter, mapParameters, type ParameterName, type ParameterValues } from "./names.ts";

/** What a figure-of-eight microphone hears with its null towards the source. */
export interface LateralEnergy {
  /** ∫ pL² dt from 5 to 80 ms. */
  early: number;
  /** ∫ |pL · p| dt over the same time. */
  earlyCosine: number;
  /** ∫ pL² dt from 80 ms on. */
  late: number;
}

export const LATERAL_START_SECONDS = 0.005;
export const EARLY_END_SECONDS = 0.08;

/** One band of a traced field or of a recorded response. */
export interface BandResponse {
  echogram: Echogram;
  lateral?: LateralEnergy;
  /** The same source's energy at 10 m in free field. */
  freeFieldEnergy?: number;
}

/** With less decay than this, over 5 % of the energy would be a guess. */
const LEAST_RANGE_DB = 13;

/** Why the total energy is not known, if it is not. */
export function whyTotalIsUnknown(echogram: Echogram): string | undefined {
  if (!(totalEnergy(echogram) > 0)) return "no sound arrives";
  const rangeDb = decayRangeDb(echogram);
  return rangeDb < LEAST_RANGE_DB ? tooLittleRange(rangeDb, LEAST_RANGE_DB) : undefined;
}

/** Every parameter of ISO 3382-1, annex A, in one band. */
export function bandParameters(response: BandResponse): ByParameter<Outcome> {
  const { echogram } = response;
  const unknown = whyTotalIsUnknown(echogram);
  if (unknown && totalEnergy(echogram) <= 0) return mapParameters(() => unknown);
  const curveDb = decayCurveDb(echogram, DECAY_RANGES.T30.bottomDb);
  return {
    EDT: decayTime(echogram, curveDb, DECAY_RANGES.EDT),
    T20: decayTime(echogram, curveDb, DECAY_RANGES.T20),
    T30: decayTime(echogram, curveDb, DECAY_RANGES.T30),
    C50: unknown ?? clarity(echogram, 0.05),
    C80: unknown ?? clarity(echogram, 0.08),
    D50: unknown ?? definition(echogram),
    Ts: unknown ?? (1000 * echogram.moment) / totalEnergy(echogram),
    G: unknown ?? strength(response),
    LF: earlyLateralFraction(echogram, response.lateral?.early),
    LFC: earlyLateralFraction(echogram, response.lateral?.earlyCosine),
    LJ: unknown ?? lateLateralLevel(response),
  };
}

const NO_LATERAL = "it needs a figure-of-eight or ambisonic microphone";
const NO_REFERENCE = "it needs the level of the source in free field";

/** Why the sound cannot be divided at `limitSeconds`, if it cannot. */
function whyLimitIsUnreached(echogram: Echogram, limitSeconds: number): string | undefined {
  const isCutOff = lengthSeconds(echogram) < limitSeconds && energyAfter(echogram, Infinity) > 0;
  return isCutOff ? `the sound is cut off or lost in noise before ${1000 * limitSeconds} ms` : undefined;
}

/** Energy before `limitSeconds` over energy after it, in dB (A.2.3). */
function clarity(echogram: Echogram, limitSeconds: number): Outcome {
  const [early, late] = [energyBefore(echogram, limitSeconds), energyAfter(echogram, limitSeconds)];
  if (late <= 0) return `no sound arrives after ${1000 * limitSeconds} ms`;
  if (early <= 0) return `no sound arrives before ${1000 * limitSeconds} ms`;
  return whyLimitIsUnreached(echogram, limitSeconds) ?? decibels(early / late);
}

/** The share of the energy that comes in the first 50 ms (A.2.3). */
function definition(echogram: Echogram): Outcome {
  return whyLimitIsUnreached(echogram, 0.05) ?? energyBefore(echogram, 0.05) / totalEnergy(echogram);
}

/** The energy over the same source's at 10 m in free field, in dB (A.2.1). */
function strength({ echogram, freeFieldEnergy }: BandResponse): Outcome {
  return freeFieldEnergy ? decibels(totalEnergy(echogram) / freeFieldEnergy) : NO_REFERENCE;
}

/** Lateral energy from 5 to 80 ms over all energy up to 80 ms (A.2.4). */
function earlyLateralFraction(echogram: Echogram, lateralEnergy: number | undefined): Outcome {
  if (lateralEnergy === undefined) return NO_LATERAL;
  const early = energyBefore(echogram, EARLY_END_SECONDS);
  if (early <= 0) return "no sound arrives before 80 ms";
  return whyLimitIsUnreached(echogram, EARLY_END_SECONDS) ?? lateralEnergy / early;
}

/** Lateral energy after 80 ms over the source's at 10 m in free field, in dB (A.2.5). */
function lateLateralLevel({ echogram, lateral, freeFieldEnergy }: BandResponse): Outcome {
  if (!lateral) return NO_LATERAL;
  if (!freeFieldEnergy) return NO_REFERENCE;
  // The estimated tail is taken to be diffuse, and a figure of eight hears a third of that.
  const late = lateral.late + energyAfter(echogram, Infinity) / 3;
  if (late <= 0) return "no sound arrives from the sides after 80 ms";
  return whyLimitIsUnreached(echogram, EARLY_END_SECONDS) ?? decibels(late / freeFieldEnergy);
}

export function valuesOf(outcomes: readonly Outcome[]): (number | null)[] {
  return outcomes.map((outcome) => (typeof outcome === "number" ? outcome : null));
}

export function reasonsOf(outcomes: readonly Outcome[]): (string | null)[] {
  return outcomes.map((outcome) => (typeof outcome === "string" ? outcome : null));
}

/** The parameters of all eight bands. */
export interface Parameters {
  values: ParameterValues;
  /** Why a value is null; null where it is not. */
  reasons: ByParameter<(string | null)[]>;
  /** Null if any of the bands behind it is. */
  singleNumbers: ByParameter<number | null>;
}

export function collectBands(bands: readonly ByParameter<Outcome>[]): Parameters {
  const outcomes = mapParameters((name) => bands.map((band) => band[name]));
  const values = mapParameters((name) => valuesOf(outcomes[name]));
  return {
    values,
    reasons: mapParameters((name) => reasonsOf(outcomes[name])),
    singleNumbers: mapParameters((name) => singleNumber(name, values[name])),
  };
}

/** The bands behind a single number: 125 to 1000 Hz for the lateral ones, else 500 and 1000 Hz (table A.1). */
export function singleNumberBands(name: ParameterName): readonly number[] {
  return name === "LF" || name === "LFC" || name === "LJ" ? [1, 2, 3, 4] : [3, 4];
}

/** The arithmetic mean of those bands, but for LJ, which is averaged as energy. */
export function singleNumber(name: ParameterName, bandValues: readonly (number | null)[]): number | null {
  const values = singleNumberBands(name).map((band) => bandValues[band]);
  if (!values.every((value) => value !== null)) return null;
  return name === "LJ" ? decibels(mean(values.map((db) => 10 ** (db / 10)))) : mean(values);
}
