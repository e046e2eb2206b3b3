// Damping that is put on the waves afterwards, an octave at a time: the air's, or what brings their decay to the rays'.

import { exactCentreHz } from "../acoustics/bands.ts";
import { DECAY_RANGES, decayTime } from "../acoustics/parameters/decay-time.ts";
import { decayCurveDb, integrateBackwards } from "../acoustics/parameters/echogram.ts";
import { filterOctave } from "../acoustics/recorded/octave-filter.ts";
import { butterworth } from "./butterworth.ts";
import type { Clock } from "./clock.ts";

/** δ for each of the lowest bands, where pressure falls as exp(−δt). The last holds for all above it. */
export type Damping = readonly number[];

/** δ times the time to fall 60 dB. */
export const SIXTY_DECIBELS = 3 * Math.LN10;

/** Of the low-pass between two bands, which is run forwards and backwards. */
const SPLIT_ORDER = 6;

const upperEdgeHz = (band: number): number => exactCentreHz(band) * Math.SQRT2;

export function dampingAt(damping: Damping, frequencyHz: number): number {
  let total = damping[damping.length - 1];
  for (let band = 0; band + 1 < damping.length; band++) {
    total += (damping[band] - damping[band + 1]) / (1 + (frequencyHz / upperEdgeHz(band)) ** (2 * SPLIT_ORDER));
  }
  return total;
}

/** exp(−δt) for each frame, from `firstFrame` on. */
export function envelopeOf(
  perSecond: number,
  frameCount: number,
  clock: Clock,
  firstFrame = clock.leadFrames,
): Float64Array {
  const envelope = new Float64Array(frameCount).fill(1);
  const factor = Math.exp(-perSecond / clock.frameRateHz);
  for (let frame = firstFrame + 1; frame < frameCount; frame++) envelope[frame] = factor * envelope[frame - 1];
  return envelope;
}

/** Damps from `firstFrame` on, so that the direct sound keeps its level. */
export function damp(samples: Float32Array, damping: Damping, clock: Clock, firstFrame: number): Float32Array {
  const envelopes = damping.map((perSecond) => envelopeOf(perSecond, samples.length, clock, firstFrame));
  const damped = samples.map((sample, frame) => sample * envelopes[damping.length - 1][frame]);
  for (let band = 0; band + 1 < damping.length; band++) {
    const lowPass = (signal: Float64Array): Float64Array =>
      butterworth(signal, "low", SPLIT_ORDER, upperEdgeHz(band) / clock.frameRateHz).reverse();
    const below = lowPass(lowPass(new Float64Array(samples)));
    const [own, above] = [envelopes[band], envelopes[band + 1]];
    for (let frame = 0; frame < damped.length; frame++) damped[frame] += below[frame] * (own[frame] - above[frame]);
  }
  return damped;
}

/** In δs of the wanted decay. Drawing out a faster decay by any more would raise the rounding errors with it. */
const SEARCHED = { least: -0.6, most: 1.2 };

/** The δ that gives one octave of these signals, taken together, a T30 of `wantedSeconds`. */
export function matchingDamping(
  signals: readonly Float32Array[],
  band: number,
  wantedSeconds: number,
  clock: Clock,
): number {
  const frameCount = signals[0].length;
  const energy = new Float64Array(frameCount);
  for (const signal of signals) {
    const octave = filterOctave(signal, band, clock.frameRateHz);
    // Each place counts alike, however loud.
    const total = octave.reduce((squares, sample) => squares + sample ** 2, Number.MIN_VALUE);
    for (let frame = 0; frame < frameCount; frame++) energy[frame] += octave[frame] ** 2 / total;
  }
  const timesSeconds = energy.map((_, frame) => frame / clock.frameRateHz);
  const isTooLong = (perSecond: number): boolean => {
    const remaining = envelopeOf(2 * perSecond, frameCount, clock);
    for (let frame = 0; frame + 1 < frameCount; frame++) remaining[frame] *= energy[frame];
    remaining[frameCount - 1] = 0;
    const echogram = { timesSeconds, remaining: integrateBackwards(remaining), moment: 0 };
    const seconds = decayTime(echogram, decayCurveDb(echogram, DECAY_RANGES.T30.bottomDb), DECAY_RANGES.T30);
    return typeof seconds === "string" || seconds > wantedSeconds;
  };
  let [low, high] = [SEARCHED.least, SEARCHED.most].map((share) => (share * SIXTY_DECIBELS) / wantedSeconds);
  for (let halving = 0; halving < 10; halving++) {
    const middle = (low + high) / 2;
    if (isTooLong(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
