import { mean, sum } from "../../base/statistics.ts";
import { decibels } from "../bands.ts";

/** The energy of a stretch of a squared response, between two times in seconds. */
export type EnergyBetween = (from: number, to: number) => number;

/** Where a decay meets the noise, or the end of the recording. */
export interface Truncation {
  seconds: number;
  /** The energy that the noise brings each second; 0 if the recording ends before the noise is reached. */
  noisePower: number;
  /** What the decay would have brought after the truncation. */
  tailEnergy: number;
  /** The time in which the late decay's energy falls by 1/e. */
  timeConstantSeconds: number;
}

/** A decay as a line of power against time. */
interface Line {
  startDb: number;
  dbPerSecond: number;
}

const NOISE_SHARE_OF_LENGTH = 0.1;
const INTERVALS_PER_10_DB = 5;
/** The late decay is fitted between these heights over the noise. */
const [LATE_TOP_DB, LATE_BOTTOM_DB] = [27, 7];
/** The noise is measured from where the decay is this far under it. */
const NOISE_MARGIN_DB = 10;
/** A line that falls less lies on a floor, as after a gate. */
const LEAST_FALL_DB = 5;
const ITERATIONS = 10;

/** With this share of the energy, a sound that follows a gap is an echo, and no thump or distortion. */
const ECHO_SHARE = 0.01;

/** Where the last decay of a response meets the noise. Undefined if none stands out of it. */
export function findTruncation(
  energyBetween: EnergyBetween,
  lengthSeconds: number,
  bandwidthHz: number,
): Truncation | undefined {
  let found: Truncation | undefined;
  const leastEnergy = ECHO_SHARE * energyBetween(0, lengthSeconds);
  // Outdoors, the sound may sink into the noise between reflections.
  for (let start = 0; energyBetween(start, lengthSeconds) > leastEnergy; start = found.seconds) {
    const next = iterate((from, to) => energyBetween(start + from, start + to), lengthSeconds - start, bandwidthHz);
    if (!next || next.seconds <= 0) break;
    found = { ...next, seconds: start + next.seconds };
  }
  return found;
}

/**
 * The iteration of Lundeby, Vigran, Bietz and Vorländer (Acustica 81, 1995): the noise decides where the late decay
 * is fitted, and that decay decides where the noise is measured.
 */
function iterate(energyBetween: EnergyBetween, lengthSeconds: number, bandwidthHz: number): Truncation | undefined {
  const levelDb = (from: number, to: number): number => decibels(energyBetween(from, to) / (to - from) + 1e-300);
  // A shorter mean of narrow-band noise has deep dips.
  const shortestIntervalSeconds = 2 / bandwidthHz;
  const noiseSeconds = NOISE_SHARE_OF_LENGTH * lengthSeconds;
  const latestNoiseStart = lengthSeconds - noiseSeconds;
  const firstIntervalSeconds = Math.max(shortestIntervalSeconds, Math.min(0.01, lengthSeconds / 20));
  const lineAboveNoiseAt = (start: number): Line | undefined =>
    firstLine(levelDb, lengthSeconds, firstIntervalSeconds, levelDb(start, start + noiseSeconds) + NOISE_MARGIN_DB);
  // Many files are faded out, which hides the noise at the end. So the search starts in the middle, and works on.
  let line = lineAboveNoiseAt(lengthSeconds / 2) ?? lineAboveNoiseAt(latestNoiseStart);
  if (!line) return undefined;
  let noiseDb = levelDb(lengthSeconds / 2, lengthSeconds / 2 + noiseSeconds);

  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const noiseStart = Math.min(timeAt(line, noiseDb - NOISE_MARGIN_DB), latestNoiseStart);
    const noiseEnd = Math.max(noiseStart + noiseSeconds, timeAt(line, noiseDb - 4 * NOISE_MARGIN_DB));
    noiseDb = levelDb(noiseStart, Math.min(noiseEnd, lengthSeconds));
    const intervalSeconds = Math.max(shortestIntervalSeconds, -10 / line.dbPerSecond / INTERVALS_PER_10_DB);
    const [from, to]: number[] = [timeAt(line, noiseDb + LATE_TOP_DB), timeAt(line, noiseDb + LATE_BOTTOM_DB)];
    line = fitLevels(levelDb, from, Math.min(to, lengthSeconds), intervalSeconds) ?? line;
  }

  const seconds = Math.min(timeAt(line, noiseDb), lengthSeconds);
  const timeConstantSeconds = -10 / Math.LN10 / line.dbPerSecond;
  return {
    seconds,
    noisePower: timeAt(line, noiseDb - 3) < latestNoiseStart ? 10 ** (noiseDb / 10) : 0,
    tailEnergy: 10 ** ((line.startDb + line.dbPerSecond * seconds) / 10) * timeConstantSeconds,
    timeConstantSeconds,
  };
}

type LevelDb = (from: number, to: number) => number;

function timeAt({ startDb, dbPerSecond }: Line, levelDb: number): number {
  return Math.max(0, (levelDb - startDb) / dbPerSecond);
}

/** The line from the loudest interval down to `floorDb`. */
function firstLine(
  levelDb: LevelDb,
  lengthSeconds: number,
  intervalSeconds: number,
  floorDb: number,
): Line | undefined {
  const levels = Array.from({ length: Math.floor(lengthSeconds / intervalSeconds) }, (_, index) =>
    levelDb(index * intervalSeconds, (index + 1) * intervalSeconds),
  );
  const loudest = levels.reduce((best, level, index) => (level > levels[best] ? index : best), 0);
  if (!(levels[loudest] > floorDb)) return undefined;
  // A count of intervals is robust to a gap or a late thump, which would move a first or last crossing.
  const count = levels.slice(loudest).filter((level) => level > floorDb).length;
  const from = loudest * intervalSeconds;
  const to = Math.min(from + Math.max(3, count) * intervalSeconds, lengthSeconds);
  return fitLevels(levelDb, from, to, Math.max(intervalSeconds, (to - from) / 20));
}

/** The least-squares line through the levels of short intervals, if there are enough of them and it truly falls. */
function fitLevels(levelDb: LevelDb, from: number, to: number, intervalSeconds: number): Line | undefined {
  const count = Math.round((to - from) / intervalSeconds);
  if (!(count >= 3)) return undefined;
  const width = (to - from) / count;
  const times = Array.from({ length: count }, (_, index) => from + (index + 0.5) * width);
  const levels = times.map((time) => levelDb(time - width / 2, time + width / 2));
  const middle = (from + to) / 2;
  const dbPerSecond =
    sum(times.map((time, index) => (time - middle) * levels[index])) / sum(times.map((time) => (time - middle) ** 2));
  return -dbPerSecond * (to - from) > LEAST_FALL_DB
    ? { startDb: mean(levels) - dbPerSecond * middle, dbPerSecond }
    : undefined;
}
