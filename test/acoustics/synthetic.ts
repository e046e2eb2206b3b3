import { BAND_COUNT, mapBands } from "../../acoustics/bands.ts";
import type { Arrival, Histogram, SoundField } from "../../acoustics/sound-field.ts";
import { seededRandom } from "../../base/random.ts";
import { scale, type Vector3 } from "../../base/vector.ts";

const DIRECT_SECONDS = 10 / 343.2;

/** δ, where energy falls as exp(−δt). */
export const decayRate = (reverberationSeconds: number) => (6 * Math.LN10) / reverberationSeconds;

/** A diffuse histogram, from the energy between two times after the direct sound. */
export function histogramOf(energyBetween: (from: number, to: number) => number, seconds: number, binSeconds = 0.001) {
  const energy = new Float32Array(Math.round(seconds / binSeconds) * BAND_COUNT);
  for (let bin = 0; bin * BAND_COUNT < energy.length; bin++) {
    energy.fill(energyBetween(bin * binSeconds, (bin + 1) * binSeconds), bin * BAND_COUNT, (bin + 1) * BAND_COUNT);
  }
  const [lateralEnergy, lateralCosineEnergy] = [energy.map((e) => e / 3), energy.map((e) => e / 2)];
  return { startSeconds: DIRECT_SECONDS, binSeconds, energy, lateralEnergy, lateralCosineEnergy } satisfies Histogram;
}

/** An exponential decay of total energy 1. */
export function exponential(reverberationSeconds: number) {
  const rate = decayRate(reverberationSeconds);
  return (from: number, to: number) => Math.exp(-rate * from) - Math.exp(-rate * to);
}

export const NO_HISTOGRAM = histogramOf(() => 0, 0);

export function arrival(delaySeconds: number, energy: number, surfaces: string[] = [], from: Vector3 = [1, 0, 0]) {
  const timeSeconds = DIRECT_SECONDS + delaySeconds;
  const imagePosition = scale(from, 343.2 * timeSeconds);
  return {
    timeSeconds,
    imagePosition,
    energy: mapBands(() => energy),
    surfaces,
    reflectionPoints: [],
  } satisfies Arrival;
}

/** The field at the origin from a source 10 m along x. */
export function fieldOf(histogram: Histogram, arrivals: Arrival[] = [], cutShort = false): SoundField {
  return {
    sourcePosition: [10, 0, 0],
    receiverPosition: [0, 0, 0],
    sourceMeanEnergy: mapBands(() => 1),
    arrivals,
    histogram,
    directions: { frameEdgeBins: new Uint32Array(0), energy: new Float32Array(0) },
    cutShort,
  };
}

export function gaussianNoise(sampleCount: number, ...seeds: number[]) {
  const random = seededRandom(...seeds);
  return new Float32Array(sampleCount).map(
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
}

/** White noise that decays from level 1 after 10 ms of delay, over steady noise at `noiseDb`. */
export function noisyDecay(
  reverberationSeconds: number,
  { seconds = 2 * reverberationSeconds, sampleRateHz = 24000, noiseDb = -Infinity, seed = 1 } = {},
) {
  const count = Math.round(seconds * sampleRateHz);
  const noise = gaussianNoise(count, seed, 1);
  return gaussianNoise(count, seed, 2).map((sample, index) => {
    const time = index / sampleRateHz - 0.01;
    return (time < 0 ? 0 : sample * 10 ** ((-3 * time) / reverberationSeconds)) + noise[index] * 10 ** (noiseDb / 20);
  });
}
