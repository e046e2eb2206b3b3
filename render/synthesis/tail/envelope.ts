import { BAND_COUNT, decibels } from "../../../acoustics/bands.ts";
import type { Histogram } from "../../../acoustics/sound-field.ts";

/** The histogram from its first energy to its last, with the rays' own noise smoothed away. */
export interface Envelope {
  onsetSeconds: number;
  binSeconds: number;
  /** Indexed `bin * BAND_COUNT + band`. */
  energy: Float64Array;
  /** The mean of the bands, in each bin. */
  broadband: Float64Array;
}

/**
 * A bin is averaged with those within this share of its delay, on either side: little while the sound is loud, so that
 * echoes stay sharp, and more once it has fallen by `SPARSE_DB`, where few rays are left.
 */
const LEAST_SPREAD = 0.01;
const MOST_SPREAD = 0.04;
const MAX_SPREAD_SECONDS = 0.1;
const SPARSE_DB = 40;

/** There is no envelope if the histogram is empty. */
export function envelopeOf({ startSeconds, binSeconds, energy: traced }: Histogram): Envelope | undefined {
  const firstBin = Math.floor(traced.findIndex((value) => value > 0) / BAND_COUNT);
  if (firstBin < 0) return undefined;
  const endBin = Math.floor(traced.findLastIndex((value) => value > 0) / BAND_COUNT) + 1;
  const energy = new Float64Array(traced.subarray(firstBin * BAND_COUNT, endBin * BAND_COUNT));
  const spreads = spreadsOf(meanOfBands(energy), binSeconds);
  average(energy, spreads);
  average(energy, spreads);
  const onsetSeconds = startSeconds + firstBin * binSeconds;
  return { onsetSeconds, binSeconds, energy, broadband: meanOfBands(energy) };
}

function meanOfBands(energy: Float64Array): Float64Array {
  const means = new Float64Array(energy.length / BAND_COUNT);
  for (let at = 0; at < energy.length; at++) means[Math.floor(at / BAND_COUNT)] += energy[at] / BAND_COUNT;
  return means;
}

/** How many bins to either side each bin is averaged over. */
function spreadsOf(broadband: Float64Array, binSeconds: number): Float64Array {
  const remaining = broadband.slice();
  for (let bin = remaining.length - 2; bin >= 0; bin--) remaining[bin] += remaining[bin + 1];
  return remaining.map((energy, bin) => {
    const sparseness = Math.min(1, (decibels(energy / remaining[0]) / SPARSE_DB) ** 2);
    return Math.min((LEAST_SPREAD + (MOST_SPREAD - LEAST_SPREAD) * sparseness) * bin, MAX_SPREAD_SECONDS / binSeconds);
  });
}

/** A moving mean, in place. The sums run backwards, so that the faint end is not lost in their rounding. */
function average(energy: Float64Array, spreads: Float64Array): void {
  const remaining = new Float64Array(energy.length + 2 * BAND_COUNT);
  for (let at = energy.length - 1; at >= 0; at--) remaining[at] = energy[at] + remaining[at + BAND_COUNT];
  const after = (place: number, band: number): number => {
    const at = Math.floor(place) * BAND_COUNT + band;
    return remaining[at] + (place - Math.floor(place)) * (remaining[at + BAND_COUNT] - remaining[at]);
  };
  for (let bin = 0; bin < spreads.length; bin++) {
    const from = bin - spreads[bin];
    const to = Math.min(spreads.length, bin + 1 + spreads[bin]);
    for (let band = 0; band < BAND_COUNT; band++) {
      energy[bin * BAND_COUNT + band] = Math.max(0, after(from, band) - after(to, band)) / (to - from);
    }
  }
}

/** Fills `amplitudes` with a window times the broadband amplitude, which runs straight between the bins' middles. */
export function windowedAmplitudes(
  { onsetSeconds, binSeconds, broadband }: Envelope,
  window: Float32Array,
  startFrame: number,
  sampleRateHz: number,
  amplitudes: Float32Array,
): void {
  const binFrames = binSeconds * sampleRateHz;
  const onset = onsetSeconds * sampleRateHz - startFrame;
  const amplitudeOf = (bin: number): number => Math.sqrt((broadband[Math.max(0, bin)] ?? 0) / binFrames);
  let index = Math.max(0, Math.ceil(onset));
  amplitudes.fill(0, 0, index);
  for (let bin = Math.floor((index - onset) / binFrames - 0.5); index < amplitudes.length; bin++) {
    const middle = onset + (bin + 0.5) * binFrames;
    const amplitude = amplitudeOf(bin);
    const slope = (amplitudeOf(bin + 1) - amplitude) / binFrames;
    const end = Math.min(amplitudes.length, Math.ceil(middle + binFrames));
    for (; index < end; index++) amplitudes[index] = window[index] * (amplitude + slope * (index - middle));
  }
}
