// A receiver has thousands of gains, so they are changed in place.

import type { BandValues } from "../../acoustics/bands.ts";
import { bandOfOctave, type ComplexGain, GAIN_COUNT } from "../../acoustics/complex-gain.ts";

/** An array that has once held a fraction keeps its numbers unboxed, and so do its copies. */
const ZERO = Array.from(new Float64Array(2 * GAIN_COUNT), () => 0.5).fill(0);

export function zeroGain(): number[] {
  return ZERO.slice();
}

/** The real gain that has these factors on pressure. */
export function gainOfFactors(factors: BandValues): number[] {
  const gain = zeroGain();
  for (let octave = 0; octave < GAIN_COUNT; octave++) gain[2 * octave] = factors[bandOfOctave(octave)];
  return gain;
}

export function multiplyBy(gain: number[], other: ComplexGain, factor = 1): number[] {
  for (let at = 0; at < gain.length; at += 2) {
    const re = gain[at];
    gain[at] = factor * (re * other[at] - gain[at + 1] * other[at + 1]);
    gain[at + 1] = factor * (re * other[at + 1] + gain[at + 1] * other[at]);
  }
  return gain;
}

export function addTo(gain: number[], other: ComplexGain): void {
  for (let at = 0; at < gain.length; at++) gain[at] += other[at];
}

export function sumOfSquares(gain: ComplexGain): number {
  let sum = 0;
  for (let at = 0; at < gain.length; at++) sum += gain[at] * gain[at];
  return sum;
}

/** Whether any real or imaginary part is larger than `least`. */
export function exceeds(gain: ComplexGain, least: number): boolean {
  for (let at = 0; at < gain.length; at++) if (Math.abs(gain[at]) > least) return true;
  return false;
}
