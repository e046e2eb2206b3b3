// ISO 3382-3: how speech carries along a line of desks.

import { mean, sum } from "../../base/statistics.ts";
import { type BandValues, decibels } from "../bands.ts";
import { speechTransmissionIndex, type Transmission } from "./speech-transmission.ts";

/** Normal speech from an omnidirectional source at 1 m, in dB SPL from 125 to 8000 Hz. */
const OFFICE_SPEECH_DB = [49.9, 54.3, 58, 52, 44.8, 38.8, 33.5];

/** In the same bands (IEC 61672-1). */
const A_WEIGHTING_DB = [-16.1, -8.6, -3.2, 0, 1.2, 1, -1.1];

/** The level is fitted over these distances only. */
export const DECAY_RANGE_METRES = { min: 2, max: 16 };

/** Past so many times the farthest desk, the fitted line says nothing about the room. */
const MOST_EXTRAPOLATION = 10;

const COMFORT_LEVEL_DB = 45;
const [DISTRACTION_STI, PRIVACY_STI] = [0.5, 0.2];

export const OFFICE_FIGURES = {
  D2S: { title: "Spatial decay rate of speech", unit: "dB" },
  LpAS4m: { title: "Speech level at 4 m", unit: "dB" },
  rC: { title: "Comfort distance", unit: "m" },
  rD: { title: "Distraction distance", unit: "m" },
  rP: { title: "Privacy distance", unit: "m" },
} as const;

export type OfficeFigures = Record<keyof typeof OFFICE_FIGURES, number | null>;

export interface Desk {
  distanceMetres: number;
  /** A-weighted. */
  speechLevelDb: number | null;
  STI: number | null;
}

/** The standard's speech at one desk, from a source that has its power. */
export function speechAtDesk(
  transmission: Transmission,
  sourceMeanEnergy: BandValues,
  noiseLevelsDb?: BandValues,
): Omit<Desk, "distanceMetres"> {
  if (typeof transmission === "string") return { speechLevelDb: null, STI: null };
  const spectrumDb = OFFICE_SPEECH_DB.map((db, band) => db - decibels(sourceMeanEnergy[band + 1]));
  const weighted = transmission.map(
    ({ energy }, band) => energy * 10 ** ((spectrumDb[band] + A_WEIGHTING_DB[band]) / 10),
  );
  const index = speechTransmissionIndex(transmission, { speechLevelDb: 0, spectrumDb, noiseLevelsDb });
  return { speechLevelDb: decibels(sum(weighted)), STI: typeof index === "number" ? index : null };
}

export function isInDecayRange({ distanceMetres }: Desk): boolean {
  // A desk that was drawn at 2 m must not be lost to rounding.
  return distanceMetres > DECAY_RANGE_METRES.min - 1e-6 && distanceMetres < DECAY_RANGE_METRES.max + 1e-6;
}

/** The level is fitted against log₂ r, and STI against r. A distance is null if its line does not fall to the mark in reach. */
export function officeFigures(desks: readonly Desk[]): OfficeFigures {
  const level = fitLine(
    desks.filter(isInDecayRange).map((desk) => [Math.log2(desk.distanceMetres), desk.speechLevelDb]),
  );
  const sti = fitLine(desks.map((desk) => [desk.distanceMetres, desk.STI]));
  const doublings = fallsTo(level, COMFORT_LEVEL_DB);
  const reachMetres = MOST_EXTRAPOLATION * Math.max(...desks.map((desk) => desk.distanceMetres));
  const asDistance = (metres: number | null): number | null =>
    metres !== null && metres > 0 && metres <= reachMetres ? metres : null;
  return {
    D2S: level ? -level.slope : null,
    LpAS4m: level ? level.intercept + 2 * level.slope : null,
    rC: asDistance(doublings === null ? null : 2 ** doublings),
    rD: asDistance(fallsTo(sti, DISTRACTION_STI)),
    rP: asDistance(fallsTo(sti, PRIVACY_STI)),
  };
}

interface Line {
  intercept: number;
  slope: number;
}

function fitLine(points: readonly [x: number, y: number | null][]): Line | undefined {
  const known = points.flatMap(([x, y]) => (y === null ? [] : { x, y }));
  const [meanX, meanY] = [mean(known.map(({ x }) => x)), mean(known.map(({ y }) => y))];
  const spread = sum(known.map(({ x }) => (x - meanX) ** 2));
  if (spread < 1e-9) return undefined;
  const slope = sum(known.map(({ x, y }) => (x - meanX) * (y - meanY))) / spread;
  return { intercept: meanY - slope * meanX, slope };
}

function fallsTo(line: Line | undefined, value: number): number | null {
  return line && line.slope < 0 ? (value - line.intercept) / line.slope : null;
}
