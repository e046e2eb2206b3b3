import { BAND_COUNT, mapBands } from "../bands.ts";
import type { SoundField } from "../sound-field.ts";
import { exactEnergies } from "./exact-energies.ts";

/** A response begins with its first sound within 20 dB of the strongest (ISO 3382-1, A.3.4), traced or recorded. */
export const ONSET_SHARE = 0.01;

/** Each octave is twice as wide as the last, and counts so in the height of a pulse. */
const BAND_WEIGHTS = mapBands((band) => 2 ** band / (2 ** BAND_COUNT - 1));

/** Noise at 48 kHz peaks, within a millisecond, about as high as a pulse that holds this much of its energy. */
const NOISE_PEAK_SECONDS = 1 / 8000;

/** When the sound begins, in seconds from the emission. It is time zero for every parameter. */
export function onsetSeconds(field: SoundField): number {
  const { startSeconds, binSeconds, energy } = field.histogram;
  const pulses = exactEnergies(field).map((path) => ({ seconds: path.timeSeconds, peak: squaredPeak(path.energy) }));
  const noisePeakAt = (bin: number): number => {
    let mean = 0;
    for (let band = 0; band < BAND_COUNT; band++) mean += BAND_WEIGHTS[band] * energy[bin * BAND_COUNT + band];
    return (mean * NOISE_PEAK_SECONDS) / binSeconds;
  };
  const binCount = energy.length / BAND_COUNT;
  let strongest = pulses.reduce((most, { peak }) => Math.max(most, peak), 0);
  for (let bin = 0; bin < binCount; bin++) strongest = Math.max(strongest, noisePeakAt(bin));
  if (strongest === 0) return startSeconds;

  const threshold = ONSET_SHARE * strongest;
  const first = pulses.find(({ peak }) => peak >= threshold)?.seconds ?? Infinity;
  // By Fermat's principle, scattered sound in the same bin as a pulse came no sooner than it.
  for (let bin = 0; bin < binCount && startSeconds + (bin + 1) * binSeconds <= first; bin++) {
    if (noisePeakAt(bin) >= threshold) return startSeconds + bin * binSeconds;
  }
  return first;
}

function squaredPeak(energy: readonly number[]): number {
  return energy.reduce((peak, value, band) => peak + BAND_WEIGHTS[band] * Math.sqrt(Math.max(0, value)), 0) ** 2;
}
