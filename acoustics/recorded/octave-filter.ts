import { exactCentreHz } from "../bands.ts";

/** An octave's upper edge over its centre (IEC 61260-1, base ten). */
const HALF_OCTAVE = 10 ** 0.15;

export function bandwidthHz(band: number): number {
  return exactCentreHz(band) * (HALF_OCTAVE - 1 / HALF_OCTAVE);
}

export function bandFitsBelowNyquist(band: number, sampleRateHz: number): boolean {
  return exactCentreHz(band) * HALF_OCTAVE < 0.49 * sampleRateHz;
}

/** How long the filter rings on each side of a click, until it is some 60 dB down. */
export function ringingSeconds(band: number): number {
  return 5 / bandwidthHz(band);
}

/** gain · (1 − z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²) */
interface Section {
  gain: number;
  a1: number;
  a2: number;
}

/** Run twice, a third-order Butterworth passes this share of its nominal bandwidth: ∫ dx / (1 + x⁶)² = 5π/18. */
const TWO_PASS_BANDWIDTH = (5 * Math.PI) / 18;

/** A sixth-order Butterworth band-pass, by the bilinear transform, widened so that two passes leave an octave. */
function designSections(band: number, sampleRateHz: number): Section[] {
  const warp = (frequencyHz: number): number => Math.tan((Math.PI * frequencyHz) / sampleRateHz);
  const [low, high] = [warp(exactCentreHz(band) / HALF_OCTAVE), warp(exactCentreHz(band) * HALF_OCTAVE)];
  const [centreSquared, width] = [low * high, (high - low) / TWO_PASS_BANDWIDTH];
  // Each analogue section is width · s / (s² + damping · s + resonanceSquared).
  const section = (damping: number, resonanceSquared: number): Section => {
    const a0 = 1 + damping + resonanceSquared;
    return { gain: width / a0, a1: (2 * (resonanceSquared - 1)) / a0, a2: (1 - damping + resonanceSquared) / a0 };
  };
  // The prototype's pole p = exp(2πi/3) becomes the two roots of s² − p · width · s + centre² = 0.
  const [real, imaginary] = [-width / 4, (Math.sqrt(3) * width) / 4];
  const discriminant = [real ** 2 - imaginary ** 2 - centreSquared, 2 * real * imaginary];
  const rootSize = Math.sqrt(Math.hypot(discriminant[0], discriminant[1]));
  const rootRadians = Math.atan2(discriminant[1], discriminant[0]) / 2;
  const pair = [1, -1].map((sign) => {
    const poleReal = real + sign * rootSize * Math.cos(rootRadians);
    const poleImaginary = imaginary + sign * rootSize * Math.sin(rootRadians);
    return section(-2 * poleReal, poleReal ** 2 + poleImaginary ** 2);
  });
  return [section(width, centreSquared), ...pair];
}

/**
 * One octave of a signal, filtered forwards and then backwards so that it is not delayed: a causal filter would
 * move the 125 Hz band by about a just-noticeable difference in centre time. The result has `marginSamples` more at
 * each end, for the ringing.
 */
export function filterOctave(
  samples: Float32Array,
  band: number,
  sampleRateHz: number,
  marginSamples = 0,
): Float64Array {
  const filtered = new Float64Array(samples.length + 2 * marginSamples);
  filtered.set(samples, marginSamples);
  const sections = designSections(band, sampleRateHz);
  applySections(filtered, sections, 1);
  applySections(filtered, sections, -1);
  return filtered;
}

/** Keeps the state out of the denormal numbers in digital silence, where arithmetic is many times slower. */
const TINY = 1e-100;

/**
 * All three sections share one loop, so that the processor works on each while it waits for the others. Each is in the
 * transposed direct form II, without its gain, and its state is in local variables, which stay in registers.
 */
function applySections(samples: Float64Array, [a, b, c]: readonly Section[], direction: 1 | -1): void {
  const gain = a.gain * b.gain * c.gain;
  let nextA = 0;
  let laterA = 0;
  let nextB = 0;
  let laterB = 0;
  let nextC = 0;
  let laterC = 0;
  for (let index = direction > 0 ? 0 : samples.length - 1; index >= 0 && index < samples.length; index += direction) {
    const input = gain * samples[index];
    const fromA = input + nextA;
    const fromB = fromA + nextB;
    const fromC = fromB + nextC;
    nextA = laterA + TINY - a.a1 * fromA;
    nextB = laterB + TINY - b.a1 * fromB;
    nextC = laterC + TINY - c.a1 * fromC;
    laterA = -input - a.a2 * fromA;
    laterB = -fromA - b.a2 * fromB;
    laterC = -fromB - c.a2 * fromC;
    samples[index] = fromC;
  }
}
