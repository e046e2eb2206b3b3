import { clamp } from "../base/clamp.ts";
import { BAND_COUNT, type BandValues } from "./bands.ts";

/** The octaves at which a complex gain is held: the eight bands, and one more at either end. */
export const GAIN_FREQUENCIES_HZ: readonly number[] = Array.from(
  { length: BAND_COUNT + 2 },
  (_, octave) => 31.25 * 2 ** octave,
);

export const GAIN_COUNT = GAIN_FREQUENCIES_HZ.length;

/**
 * A factor on pressure that is smooth in frequency, with the path's delay left out. It holds the real and the
 * imaginary part at each of `GAIN_FREQUENCIES_HZ` in turn. Time goes as e^(jωt), so a delay is e^(−jωt).
 */
export type ComplexGain = readonly number[];

/** The band whose figures hold at one of a gain's octaves. */
export function bandOfOctave(octave: number): number {
  return clamp(octave - 1, 0, BAND_COUNT - 1);
}

/** The real, positive gain that has these energies. */
export function gainOfEnergy(energy: BandValues): number[] {
  const gain: number[] = [];
  for (let octave = 0; octave < GAIN_COUNT; octave++) gain.push(Math.sqrt(energy[bandOfOctave(octave)]), 0);
  return gain;
}

/** |gain|² at the centre of each band. */
export function energyOfGain(gain: ComplexGain): number[] {
  const energy: number[] = [];
  for (let at = 2; at <= 2 * BAND_COUNT; at += 2) energy.push(gain[at] ** 2 + gain[at + 1] ** 2);
  return energy;
}

export function multiplyGains(a: ComplexGain, b: ComplexGain): number[] {
  const product = a.slice();
  for (let at = 0; at < 2 * GAIN_COUNT; at += 2) {
    product[at] = a[at] * b[at] - a[at + 1] * b[at + 1];
    product[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
  }
  return product;
}

export function sumOfGains(gains: readonly ComplexGain[]): number[] {
  const total = gains[0].slice();
  for (let index = 1; index < gains.length; index++) {
    for (let at = 0; at < 2 * GAIN_COUNT; at++) total[at] += gains[index][at];
  }
  return total;
}

/**
 * How much each octave counts at a frequency: a Catmull-Rom spline in log frequency, held level past both ends. At
 * most four weights are not zero. Being linear in the gains, it lets paths that cancel at the octaves cancel between
 * them too, which interpolating level and phase would not.
 */
export function octaveWeights(frequencyHz: number): Float64Array {
  const last = GAIN_COUNT - 1;
  const place = clamp(Math.log2(frequencyHz / GAIN_FREQUENCIES_HZ[0]), 0, last);
  const below = Math.floor(place);
  const t = place - below;
  const spline = [-t * (1 - t) ** 2, 2 + t * t * (3 * t - 5), t * (1 + t * (4 - 3 * t)), -t * t * (1 - t)];
  const weights = new Float64Array(GAIN_COUNT);
  for (const [step, twice] of spline.entries()) weights[clamp(below - 1 + step, 0, last)] += twice / 2;
  return weights;
}

export function gainAt(gain: ComplexGain, frequencyHz: number): [real: number, imaginary: number] {
  const value: [number, number] = [0, 0];
  for (const [octave, weight] of octaveWeights(frequencyHz).entries()) {
    value[0] += weight * gain[2 * octave];
    value[1] += weight * gain[2 * octave + 1];
  }
  return value;
}
