import { decibels } from "../bands.ts";

/** The length of each step of an envelope. */
export const STEP_SECONDS = 0.01;

/** Rumble below this would hide where sounds start and stop. */
const CORNER_HZ = 200;

export function stepSamples(sampleRateHz: number): number {
  return Math.round(STEP_SECONDS * sampleRateHz);
}

/** The level of each step in dB, summed over the channels. Digital silence is at −300. */
export function envelopeDb(channels: readonly Float32Array[], sampleRateHz: number): number[] {
  const step = stepSamples(sampleRateHz);
  const energies = new Float64Array(Math.floor(channels[0].length / step));
  const pole = Math.exp((-2 * Math.PI * CORNER_HZ) / sampleRateHz);
  for (const samples of channels) {
    let [low, lower] = [0, 0];
    for (let index = 0; index < energies.length * step; index++) {
      // Two first-order high-passes. The small constant keeps them out of the denormal numbers.
      low += (1 - pole) * (samples[index] + 1e-30 - low);
      const high = samples[index] - low;
      lower += (1 - pole) * (high + 1e-30 - lower);
      energies[Math.floor(index / step)] += (high - lower) ** 2;
    }
  }
  return Array.from(energies, (energy) => decibels(energy + 1e-30));
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

/** The first sample within 20 dB of the peak, and the peak itself. */
export function findPeak(samples: Float32Array): { onset: number; peak: number } {
  const peak = indexOfLargest(samples.map(Math.abs));
  return { onset: samples.findIndex((sample) => Math.abs(sample) >= Math.abs(samples[peak]) / 10), peak };
}

export function energyOf(samples: Float32Array | Float64Array): number {
  let energy = 0;
  for (let index = 0; index < samples.length; index++) energy += samples[index] ** 2;
  return energy;
}
