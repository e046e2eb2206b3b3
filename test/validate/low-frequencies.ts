import { spectraAt } from "../../acoustics/bass/spectrum.ts";
import { mean } from "../../base/statistics.ts";
import type { Signal } from "../../render/signal/signal.ts";

/** The level of a signal's first channel at each frequency. */
export function levelsDb({ channels, sampleRateHz }: Signal, frequenciesHz: readonly number[]) {
  const frames = { samples: channels[0], channelCount: 1, sampleRateHz };
  return frequenciesHz.map((hertz) => 20 * Math.log10(Math.hypot(...spectraAt(frames, hertz))));
}

export function evenSteps(from: number, to: number, step: number) {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
}

export function correlation(a: readonly number[], b: readonly number[]) {
  const covariance = (x: readonly number[], y: readonly number[]) =>
    mean(x.map((value, index) => value * y[index])) - mean(x) * mean(y);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}
