import { seededRandom } from "../../base/random.ts";

/** Uniform noise within ±amplitude. */
export function noise(frameCount: number, seed: number, amplitude = 0.5) {
  const random = seededRandom(seed);
  return new Float32Array(frameCount).map(() => amplitude * (2 * random() - 1));
}

export function tone(frequencyHz: number, sampleRateHz: number, frameCount: number, amplitude = 1) {
  const radiansPerFrame = (2 * Math.PI * frequencyHz) / sampleRateHz;
  return new Float32Array(frameCount).map((_, frame) => amplitude * Math.sin(radiansPerFrame * frame));
}

/** Silence but for the given `{frame: value}`. */
export function pulses(frameCount: number, values: Record<number, number>) {
  const samples = new Float32Array(frameCount);
  for (const [frame, value] of Object.entries(values)) samples[Number(frame)] = value;
  return samples;
}

/** Convolution by its definition, in double precision. It is quick where the response is mostly zeros. */
export function directConvolution(dry: Float32Array, response: Float32Array) {
  const wet = new Float64Array(dry.length + response.length - 1);
  for (let lag = 0; lag < response.length; lag++) {
    if (response[lag] === 0) continue;
    for (let frame = 0; frame < dry.length; frame++) wet[frame + lag] += response[lag] * dry[frame];
  }
  return wet;
}

/** Infinite where the lengths differ, and NaN where either holds one. */
export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  if (a.length !== b.length) return Number.POSITIVE_INFINITY;
  let largest = 0;
  for (let index = 0; index < a.length; index++) largest = Math.max(largest, Math.abs(a[index] - b[index]));
  return largest;
}

export function rootMeanSquare(samples: Float32Array) {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}
