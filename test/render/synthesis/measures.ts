import { decibels } from "../../../acoustics/bands.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { fastFftSize, realFft } from "../../../render/signal/fft.ts";
import { sinc } from "../../../render/signal/sinc-kernel.ts";
import { builtInOutput } from "../../../render/synthesis/built-in-output.ts";
import type { Listener } from "../../../render/synthesis/listener.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { SPEED } from "./fields.ts";

/** Holds all eight octaves, at two thirds of the usual cost. */
export const RATE = 32_000;

export async function responsesOf(field: SoundField, layout: string, rate = RATE, listener: Partial<Listener> = {}) {
  return synthesiseResponses(field, (await builtInOutput(layout, rate)) as Output, {
    facing: [1, 0, 0],
    seed: 1,
    ...listener,
  });
}

export function energyOf(...channels: Float32Array[]) {
  let energy = 0;
  for (const samples of channels) for (let frame = 0; frame < samples.length; frame++) energy += samples[frame] ** 2;
  return energy;
}

/** |H(f)|, by the transform's definition. */
export function magnitudeAt(samples: Float32Array, hertz: number, rate: number) {
  let [real, imaginary] = [0, 0];
  for (let frame = 0; frame < samples.length; frame++) {
    if (samples[frame] === 0) continue;
    real += samples[frame] * Math.cos((2 * Math.PI * hertz * frame) / rate);
    imaginary += samples[frame] * Math.sin((2 * Math.PI * hertz * frame) / rate);
  }
  return Math.hypot(real, imaginary);
}

/** Gives the mean of Re(A·B*) over a range of frequencies. For one signal that is its energy, as a field counts it. */
export async function crossPower(a: Float32Array, b: Float32Array = a, rate = RATE) {
  const fft = await realFft(fastFftSize(Math.max(a.length, b.length) + rate));
  const [first, second] = [fft.forward(a), fft.forward(b)];
  return (lowHz: number, highHz: number) => {
    const [low, high] = [lowHz, highHz].map((hertz) => Math.round((hertz / rate) * fft.size));
    let total = 0;
    for (let index = 2 * low; index < 2 * high; index++) total += first[index] * second[index];
    return total / (high - low);
  };
}

/** The level in dB of the octave about each frequency. */
export async function octaveLevels(samples: Float32Array, centresHz: readonly number[], rate = RATE) {
  const power = await crossPower(samples, samples, rate);
  return centresHz.map((hertz) => decibels(power(hertz / Math.SQRT2, hertz * Math.SQRT2)));
}

/** The real coherence of two signals in the third of an octave about each frequency. */
export async function coherences(a: Float32Array, b: Float32Array, centresHz: readonly number[], rate = RATE) {
  const [cross, first, second] = await Promise.all([
    crossPower(a, b, rate),
    crossPower(a, a, rate),
    crossPower(b, b, rate),
  ]);
  return centresHz.map((hertz) => {
    const third = [hertz * 2 ** (-1 / 6), hertz * 2 ** (1 / 6)] as const;
    return cross(...third) / Math.sqrt(first(...third) * second(...third));
  });
}

/** That of two points in a diffuse field: sin(kd)/kd. */
export function diffuseCoherence(hertz: number, metres: number) {
  return sinc((2 * hertz * metres) / SPEED);
}

export function correlation(a: Float32Array, b: Float32Array) {
  return a.reduce((total, sample, frame) => total + sample * b[frame], 0) / Math.sqrt(energyOf(a) * energyOf(b));
}

export function peakFrame(samples: Float32Array) {
  return samples.reduce((best, sample, frame) => (Math.abs(sample) > Math.abs(samples[best]) ? frame : best), 0);
}

/** How much later the right ear is than the left, by cross-correlation, and how much quieter. */
export function earDifferences([left, right]: Float32Array[], rate: number) {
  const reach = Math.round(0.0015 * rate);
  const likeness = Float32Array.from({ length: 2 * reach + 1 }, (_, index) =>
    left.reduce((total, sample, frame) => total + sample * (right[frame + index - reach] ?? 0), 0),
  );
  return {
    milliseconds: (1000 * (peakFrame(likeness) - reach)) / rate,
    db: decibels(energyOf(left) / energyOf(right)),
  };
}
