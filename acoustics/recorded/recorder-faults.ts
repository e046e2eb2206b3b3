// What a recorder does to a sound, which would pass for the room's doing.

import { energyOf, findPeak } from "./envelope.ts";

/** Below this, the steps of 16 bits flatten the crests of low notes too. */
const LEAST_CLIPPED_PEAK = 0.25;
/** Fewer could be half a wave of a low note. */
const LEAST_ENDING_SAMPLES = 1000;

/** Whether the peak is held for three samples on end, at full scale or since turned down. */
export function isClipped(samples: Float32Array): boolean {
  const peak = Math.abs(samples[findPeak(samples).peak]);
  const isFlatAt = (sample: number, at: number): boolean =>
    Math.abs(sample) === peak && sample === samples[at + 1] && sample === samples[at + 2];
  return peak >= LEAST_CLIPPED_PEAK && samples.some(isFlatAt);
}

/** Without a steady offset, if it has one that exceeds the noise at its end. Its edges would ring in the low octaves. */
export function withoutOffset(samples: Float32Array): Float32Array {
  const length = samples.findLastIndex((sample) => sample !== 0) + 1;
  const ending = samples.subarray(Math.floor(0.9 * length), length);
  if (ending.length < LEAST_ENDING_SAMPLES) return samples;
  const offset = ending.reduce((total, sample) => total + sample, 0) / ending.length;
  const variance = energyOf(ending) / ending.length - offset ** 2;
  return offset ** 2 > variance ? samples.map((sample, at) => (at < length ? sample - offset : 0)) : samples;
}
