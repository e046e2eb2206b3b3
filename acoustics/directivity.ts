import { cross, dot, latticeDirection, length, normalise, type Vector3 } from "../base/vector.ts";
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

export type Pattern = FirstOrderPattern | PolarPattern;

/** How a source points. */
export interface Directivity {
  pattern: Pattern;
  /** The direction of its axis in the room frame, of any length but zero. The source stands upright. */
  aim: Vector3;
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

/** A function that gives the energy sent in a direction, by band, where the axis has 1. */
export function directivityEnergy({ pattern, aim }: Directivity): (unitDirection: Vector3) => BandValues {
  const front = normalise(aim);
  if ("omniShare" in pattern) {
    return (direction) => {
      const cosine = dot(direction, front);
      return pattern.omniShare.map((share) => (share + (1 - share) * cosine) ** 2);
    };
  }
  const sideways = cross([0, 0, 1], front);
  const left: Vector3 = length(sideways) > 1e-9 ? normalise(sideways) : [0, 1, 0];
  const up = cross(front, left);
  return (direction) => {
    const angleDegrees = (Math.acos(Math.max(-1, Math.min(1, dot(direction, front)))) * 180) / Math.PI;
    const horizontalDb = levelsAt(pattern.horizontal, angleDegrees);
    const verticalDb = pattern.vertical ? levelsAt(pattern.vertical, angleDegrees) : horizontalDb;
    // Between the two planes the level goes as sin² of the roll about the axis, which makes the beam an ellipse.
    const verticalShare = Math.sin(Math.atan2(dot(direction, up), dot(direction, left))) ** 2;
    return horizontalDb.map((db, band) => Math.exp(((db + verticalShare * (verticalDb[band] - db)) * Math.LN10) / 10));
  };
}

/** The same as a pressure, with its sign: the back lobe of a figure of eight is negative. A polar plot has no phase. */
export function directivityPressure(directivity: Directivity): (unitDirection: Vector3) => BandValues {
  const { pattern, aim } = directivity;
  if ("omniShare" in pattern) {
    const front = normalise(aim);
    return (direction) => pattern.omniShare.map((share) => share + (1 - share) * dot(direction, front));
  }
  const energyTowards = directivityEnergy(directivity);
  return (direction) => energyTowards(direction).map(Math.sqrt);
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
export function meanEnergy({ pattern }: Directivity): BandValues {
  if ("omniShare" in pattern) return pattern.omniShare.map((share) => share ** 2 + (1 - share) ** 2 / 3);
  // Aimed along the lattice's pole, every direction samples another angle from the axis.
  const energyTowards = directivityEnergy({ pattern, aim: [0, 0, 1] });
  const mean = mapBands(() => 0);
  for (let index = 0; index < MEAN_DIRECTION_COUNT; index++) {
    const energy = energyTowards(latticeDirection(index, MEAN_DIRECTION_COUNT));
    for (const band of mean.keys()) mean[band] += energy[band] / MEAN_DIRECTION_COUNT;
  }
  return mean;
}
