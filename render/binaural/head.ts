import type { Vector3 } from "../../base/vector.ts";
import { resample } from "../signal/resample.ts";
import { peakOf, type Signal } from "../signal/signal.ts";

export type EarPair = [left: Float32Array, right: Float32Array];

/** Head-related impulse responses at one sample rate. */
export interface Head {
  /** The length of every response. */
  tapCount: number;
  /** When, in each response, the sound would pass the middle of the head. Rendering takes this delay out. */
  latencySamples: number;
  /** The responses to a sound from a unit direction of the listener frame. They must not be changed. */
  responsesFrom(direction: Vector3): EarPair;
}

/** The resampler rings for about this many samples of the lower rate, to both sides. */
const MARGIN_SAMPLES = 16;

/** Filters at another sample rate, with the same gains, and the delay that makes room for their ringing. */
export function resampleFilters(
  filters: Signal,
  sampleRateHz: number,
): { channels: Float32Array[]; delaySamples: number } {
  const step = filters.sampleRateHz / sampleRateHz;
  if (step === 1) return { channels: filters.channels, delaySamples: 0 };
  const margin = Math.ceil(MARGIN_SAMPLES * Math.max(1, step));
  const padded = filters.channels.map((taps) => {
    const result = new Float32Array(taps.length + 2 * margin);
    for (let tap = 0; tap < taps.length; tap++) result[margin + tap] = step * taps[tap];
    return result;
  });
  return { channels: resample({ ...filters, channels: padded }, sampleRateHz).channels, delaySamples: margin / step };
}

/** The first tap that comes within 20 dB of the peak. */
export function onsetOf(taps: Float32Array): number {
  const threshold = 0.1 * peakOf([taps]);
  return taps.findIndex((tap) => Math.abs(tap) >= threshold);
}
