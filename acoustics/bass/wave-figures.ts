import { BAND_CENTRES_HZ, decibels } from "../bands.ts";
import type { LowBand } from "../low-band.ts";
import { echogramTimes } from "../parameters/echogram.ts";
import type { Estimate } from "../parameters/estimate.ts";
import { bandParameters } from "../parameters/iso-3382.ts";
import type { ParameterName } from "../parameters/names.ts";
import { onsetSeconds } from "../parameters/onset.ts";
import { measureBand } from "../recorded/band-recording.ts";
import { filterOctave } from "../recorded/octave-filter.ts";
import type { SoundField } from "../sound-field.ts";

/**
 * Each of these is the mean of the rays' value and the waves', which came nearer to the measured rooms than either.
 * T20 and T30 stay the rays', to which the waves were matched. None is in a single number at these frequencies.
 */
export const BLENDED_PARAMETERS: readonly ParameterName[] = ["EDT", "C50", "C80", "D50", "Ts", "G"];

/** The 63 and 125 Hz bands, as far as they lie wholly under the crossover. Higher up, waves made the figures worse. */
export function blendedBands(upToHz: number): number[] {
  return [0, 1].filter((band) => Math.floor(BAND_CENTRES_HZ[band] * Math.SQRT2) <= upToHz);
}

export function withWaveFigures(estimate: Estimate, field: SoundField, lowBand: LowBand): Estimate {
  const [values, standardErrors] = structuredClone([estimate.values, estimate.standardErrors]);
  for (const band of blendedBands(lowBand.upToHz)) {
    const ofWaves = measure(field, lowBand, band);
    for (const name of BLENDED_PARAMETERS) {
      const [ray, wave, error] = [values[name][band], ofWaves?.[name], standardErrors[name][band]];
      if (ray === null || typeof wave !== "number") continue;
      values[name][band] = (ray + wave) / 2;
      standardErrors[name][band] = error === null ? null : error / 2;
    }
    // C50 follows from D50 (ISO 3382-1, A.12), which averaging each alone would break.
    const definition = values.D50[band];
    if (values.C50[band] !== null && definition !== null) values.C50[band] = decibels(definition / (1 - definition));
  }
  return { ...estimate, values, standardErrors };
}

/** As a measured response would be. */
function measure(field: SoundField, lowBand: LowBand, band: number): ReturnType<typeof bandParameters> | undefined {
  const { pressure, sampleRateHz, startSeconds } = lowBand;
  const onsetSample = Math.round((onsetSeconds(field) - startSeconds) * sampleRateHz);
  if (onsetSample >= pressure.length) return undefined;
  const times = echogramTimes(2 / sampleRateHz, (pressure.length - onsetSample) / sampleRateHz);
  const measured = measureBand(
    { sampleRateHz, onsetSample, pressure: [pressure], compensatesNoise: false },
    band,
    times,
  );
  const click = filterOctave(Float32Array.of(1), band, sampleRateHz, Math.round(sampleRateHz / 4));
  const clickEnergy = click.reduce((energy, sample) => energy + sample ** 2, 0);
  return (
    measured && bandParameters({ ...measured, freeFieldEnergy: (clickEnergy * field.sourceMeanEnergy[band]) / 10 ** 2 })
  );
}
