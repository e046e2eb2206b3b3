// The figures of stages and halls that lie outside annex A of ISO 3382-1.

import { mean } from "../../base/statistics.ts";
import { distance, normalise, subtract } from "../../base/vector.ts";
import { decibels } from "../bands.ts";
import { energyOfGain } from "../complex-gain.ts";
import { type Arrival, type EdgePath, pressureOf, type SoundField } from "../sound-field.ts";
import { type Echogram, energyAfter, energyBefore } from "./echogram.ts";
import type { Description } from "./names.ts";

export const HALL_FIGURE_NAMES = ["BR", "ITDG", "STearly", "STlate"] as const;

export type HallFigureName = (typeof HALL_FIGURE_NAMES)[number];

export const HALL_FIGURES: Record<HallFigureName, Description> = {
  BR: { title: "Bass ratio", unit: "", decimals: 2 },
  ITDG: { title: "Initial time delay gap", unit: "ms", decimals: 0 },
  STearly: { title: "Early support", unit: "dB", decimals: 1 },
  STlate: { title: "Late support", unit: "dB", decimals: 1 },
};

/** (T125 + T250) / (T500 + T1000), from reverberation times by the band's centre in Hz. */
export function bassRatio(seconds: Record<string, number | null>): number | null {
  const [t125, t250, t500, t1000] = [125, 250, 500, 1000].map((centreHz) => seconds[centreHz]);
  return t125 && t250 && t500 && t1000 ? (t125 + t250) / (t500 + t1000) : null;
}

/** Our own threshold, so that the faint reflection from an absorber does not end the gap. */
const FAINTEST_REFLECTION_DB = -20;
/** A face that slopes by less than 45° is a floor, a rake or seating. */
const LEAST_FLOOR_COSINE = Math.SQRT1_2;

/**
 * From the direct sound to the first mirror reflection, in ms. The floor's is passed over: it comes within a few ms
 * in any room, and tells nothing of it. Null out of sight of the source, or without such a reflection.
 */
export function initialTimeDelayGapMs({ arrivals, edgePaths = [], sourcePosition }: SoundField): number | null {
  const direct = arrivals.find(({ surfaces }) => surfaces.length === 0);
  if (!direct) return null;
  const midEnergy = (path: Arrival | EdgePath): number => mean(energyOfGain(pressureOf(path)).slice(3, 5));
  const faintest = midEnergy(direct) * 10 ** (FAINTEST_REFLECTION_DB / 10);
  // A source and its first image lie along the mirror's normal.
  const isOffFloor = ({ surfaces, imagePosition }: Arrival | EdgePath): boolean =>
    surfaces.length === 1 && normalise(subtract(sourcePosition, imagePosition))[2] > LEAST_FLOOR_COSINE;
  const reflections = [...arrivals, ...edgePaths.filter(({ kind }) => !kind.includes("E"))];
  const firstSeconds = reflections
    .filter((path) => path !== direct && !isOffFloor(path) && midEnergy(path) > faintest)
    .reduce((first, path) => Math.min(first, path.timeSeconds), Infinity);
  return firstSeconds === Infinity ? null : 1000 * (firstSeconds - direct.timeSeconds);
}

/** Support is measured 1 m from the source. */
const STAGE_DISTANCE_TOLERANCE_METRES = 0.1;

export function isStagePair({
  sourcePosition,
  receiverPosition,
}: Pick<SoundField, "sourcePosition" | "receiverPosition">): boolean {
  return Math.abs(distance(sourcePosition, receiverPosition) - 1) <= STAGE_DISTANCE_TOLERANCE_METRES + 1e-9;
}

/**
 * The energy from 20 to 100 ms, and from 100 to 1000 ms, over that of the first 10 ms, in dB (ISO 3382-1, annex C).
 * The last is referred to 1 m by the inverse square law.
 */
export function stageSupport(echogram: Echogram, distanceMetres = 1): Record<"STearly" | "STlate", number | null> {
  const direct = energyBefore(echogram, 0.01) * distanceMetres ** 2;
  const levelDb = (fromSeconds: number, toSeconds: number): number | null => {
    const reflected = energyAfter(echogram, fromSeconds) - energyAfter(echogram, toSeconds);
    return reflected > 0 && direct > 0 ? decibels(reflected / direct) : null;
  };
  return { STearly: levelDb(0.02, 0.1), STlate: levelDb(0.1, 1) };
}

/** The mean of eight bands' support from 250 to 2000 Hz. */
export function meanSupportDb(byBand: readonly (number | null)[]): number | null {
  const levelsDb = byBand.slice(2, 6);
  return levelsDb.every((level) => level !== null) ? mean(levelsDb) : null;
}
