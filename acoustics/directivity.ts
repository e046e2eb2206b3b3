import { clamp } from "../base/clamp.ts";
import { advance, cross, dot, latticeDirection, length, normalise, scale, type Vector3 } from "../base/vector.ts";
import { type Balloon, balloonLevelsDb } from "./balloon.ts";
import { type BandValues, mapBands } from "./bands.ts";
import { bandOfOctave, type ComplexGain, GAIN_FREQUENCIES_HZ } from "./complex-gain.ts";

/** Level against the angle from the axis, the same on either side of it. */
export interface Polar {
  /** Rising from 0. The level is held past the last one. */
  anglesDegrees: readonly number[];
  /** One row for each angle. Only the difference from the first row matters. */
  levelsDb: readonly BandValues[];
}

/** A loudspeaker's two polar plots. Without `vertical`, the pattern is the same all round the axis. */
export interface PolarPattern {
  horizontal: Polar;
  vertical?: Polar;
}

/** The cardioid family: the pressure is a + (1 − a) · cos θ, where a is the omnidirectional share. */
export interface FirstOrderPattern {
  omniShare: BandValues;
}

export type Pattern = FirstOrderPattern | PolarPattern | { balloon: Balloon };

/** How a source points. */
export interface Directivity {
  pattern: Pattern;
  /** The direction of its axis in the room frame, of any length but zero. */
  aim: Vector3;
  /** About that axis, clockwise as seen from behind. Without it the source stands upright. */
  rollDegrees?: number;
  /** A loudspeaker's level on its axis, against that at mid frequencies. Without it the axis is flat. */
  responseDb?: BandValues;
}

/**
 * Normal speech in the horizontal plane: Monson, Hunter and Story, JASA 132(1), 2012, quoted second-hand.
 * Their lowest band is 125 Hz, which stands for 63 Hz too.
 */
const TALKER: Polar = {
  anglesDegrees: [0, 15, 30, 45, 60, 75, 90, 105, 120, 135, 150, 165, 180],
  levelsDb: [
    [0, 0, 0, 0, 0, 0, 0, 0],
    [0.8, 0.8, 0.7, 0.6, -0.2, -1, -1.7, -1],
    [-0.1, -0.1, -0.2, 0.1, -0.7, -0.1, -0.7, -1.7],
    [-0.4, -0.4, -0.5, 0, -1.4, -0.8, -1.6, -3.1],
    [-0.6, -0.6, -0.8, -0.1, -1.5, -2.5, -3.9, -5.8],
    [-1.1, -1.1, -1.6, -0.7, -1.4, -4.7, -5.3, -7],
    [-1.6, -1.6, -2.3, -1.6, -1.6, -7, -6.3, -8.7],
    [-2.1, -2.1, -3.1, -2.8, -2.5, -7.6, -9, -11.5],
    [-2.7, -2.7, -3.9, -4.4, -4.6, -7.9, -12.7, -15],
    [-3.1, -3.1, -4.5, -5.5, -7, -9.3, -14.5, -17.8],
    [-3.5, -3.5, -4.9, -6, -7.9, -13, -16.7, -21.5],
    [-3.6, -3.6, -5, -6, -6.9, -15, -21, -25],
    [-3.6, -3.6, -5.1, -5.9, -6.3, -13.1, -18.9, -26.3],
  ],
};

const firstOrder = (omniShare: number): FirstOrderPattern => ({ omniShare: mapBands(() => omniShare) });

export const NAMED_PATTERNS = {
  omnidirectional: firstOrder(1),
  subcardioid: firstOrder(0.75),
  cardioid: firstOrder(0.5),
  supercardioid: firstOrder((Math.sqrt(3) - 1) / 2),
  hypercardioid: firstOrder(0.25),
  "figure-of-eight": firstOrder(0),
  talker: { horizontal: TALKER },
} satisfies Record<string, Pattern>;

export type PatternName = keyof typeof NAMED_PATTERNS;

/** A function that gives the energy sent in a direction, by band, where the axis has 1 before any `responseDb`. */
export function directivityEnergy(directivity: Directivity): (unitDirection: Vector3) => BandValues {
  const { pattern, responseDb } = directivity;
  if ("omniShare" in pattern) {
    const pressureTowards = directivityPressure(directivity);
    return (direction) => pressureTowards(direction).map((pressure) => pressure ** 2);
  }
  const [front, left, up] = axesOf(directivity);
  return (direction) => {
    const own: Vector3 = [dot(direction, front), dot(direction, left), dot(direction, up)];
    const levelsDb = "balloon" in pattern ? balloonLevelsDb(pattern.balloon, own) : polarLevelsDb(pattern, own);
    return levelsDb.map((db, band) => Math.exp(((db + (responseDb?.[band] ?? 0)) * Math.LN10) / 10));
  };
}

/** The same as a pressure, with its sign: the back lobe of a figure of eight is negative. Measured levels have no phase. */
export function directivityPressure(directivity: Directivity): (unitDirection: Vector3) => BandValues {
  const { pattern, aim, responseDb } = directivity;
  if ("omniShare" in pattern) {
    const front = normalise(aim);
    const gains = mapBands((band) => 10 ** ((responseDb?.[band] ?? 0) / 20));
    return (direction) => {
      const cosine = dot(direction, front);
      return pattern.omniShare.map((share, band) => gains[band] * (share + (1 - share) * cosine));
    };
  }
  const energyTowards = directivityEnergy(directivity);
  return (direction) => energyTowards(direction).map(Math.sqrt);
}

/** The source's own front, left and up. One that points straight up or down has its left towards +y. */
function axesOf({ aim, rollDegrees = 0 }: Directivity): Vector3[] {
  const front = normalise(aim);
  const sideways = cross([0, 0, 1], front);
  const level: Vector3 = length(sideways) > 1e-9 ? normalise(sideways) : [0, 1, 0];
  const rollRadians = (rollDegrees * Math.PI) / 180;
  const left = advance(scale(level, Math.cos(rollRadians)), cross(front, level), Math.sin(rollRadians));
  return [front, left, cross(front, left)];
}

function polarLevelsDb({ horizontal, vertical }: PolarPattern, [x, y, z]: Vector3): BandValues {
  const angleDegrees = (Math.acos(clamp(x, -1, 1)) * 180) / Math.PI;
  const horizontalDb = levelsAt(horizontal, angleDegrees);
  if (!vertical) return horizontalDb;
  const verticalDb = levelsAt(vertical, angleDegrees);
  // Between the two planes the level goes as sin² of the angle about the axis, which makes the beam an ellipse.
  const verticalShare = Math.sin(Math.atan2(z, y)) ** 2;
  return horizontalDb.map((db, band) => db + verticalShare * (verticalDb[band] - db));
}

/** The signs of those pressures as a gain; undefined if none is negative. */
export function polarityOf(pressures: BandValues): ComplexGain | undefined {
  if (pressures.every((pressure) => pressure >= 0)) return undefined;
  return GAIN_FREQUENCIES_HZ.flatMap((_, octave) => [pressures[bandOfOctave(octave)] < 0 ? -1 : 1, 0]);
}

function levelsAt({ anglesDegrees, levelsDb }: Polar, angleDegrees: number): BandValues {
  let below = 0;
  while (below + 1 < anglesDegrees.length && anglesDegrees[below + 1] <= angleDegrees) below++;
  const above = Math.min(below + 1, anglesDegrees.length - 1);
  const share =
    above > below ? (angleDegrees - anglesDegrees[below]) / (anglesDegrees[above] - anglesDegrees[below]) : 0;
  return levelsDb[below].map((db, band) => db + share * (levelsDb[above][band] - db) - levelsDb[0][band]);
}

const MEAN_DIRECTION_COUNT = 4000;

/** The energy averaged over all directions: the reciprocal of the directivity factor Q. */
export function meanEnergy({ pattern, responseDb }: Directivity): BandValues {
  if ("omniShare" in pattern) {
    return pattern.omniShare.map(
      (share, band) => (share ** 2 + (1 - share) ** 2 / 3) * 10 ** ((responseDb?.[band] ?? 0) / 10),
    );
  }
  // Aimed along the lattice's pole, every direction samples another angle from the axis.
  const energyTowards = directivityEnergy({ pattern, responseDb, aim: [0, 0, 1] });
  const mean = mapBands(() => 0);
  for (let index = 0; index < MEAN_DIRECTION_COUNT; index++) {
    const energy = energyTowards(latticeDirection(index, MEAN_DIRECTION_COUNT));
    for (const band of mean.keys()) mean[band] += energy[band] / MEAN_DIRECTION_COUNT;
  }
  return mean;
}
