import { sum } from "../../base/statistics.ts";
import { BAND_COUNT } from "../bands.ts";
import { exactEnergies } from "../parameters/exact-energies.ts";
import { onsetSeconds } from "../parameters/onset.ts";
import { filterOctave, ringingSeconds } from "../recorded/octave-filter.ts";
import type { SoundField } from "../sound-field.ts";

/**
 * Dietsch and Kraak, Acustica 60, 1986. The limits are those at which a tenth, and half, of listeners hear an echo.
 * `octaveWidths` is the test signal's bandwidth over that of the 1 kHz octave.
 */
export const PROGRAMMES = {
  speech: { exponent: 2 / 3, windowSeconds: 0.009, tenthLimit: 0.9, halfLimit: 1, bands: [4], octaveWidths: 1 },
  music: { exponent: 1, windowSeconds: 0.014, tenthLimit: 1.5, halfLimit: 1.8, bands: [4, 5], octaveWidths: 3 },
};

export type Programme = keyof typeof PROGRAMMES;

/** Noise has a Rayleigh envelope, so its mean |p|ⁿ is that of a steady tone with Γ(1 + n/2)^(2/n) of its energy. */
const NOISE_WEIGHTS: Record<Programme, number> = { speech: 0.712, music: Math.PI / 4 };

export const CRITERION_STEP_SECONDS = 0.000125;

/** Far enough for a wall 340 m away. */
const LATEST_ECHO_SECONDS = 2;

/**
 * EK(τ) = Δts / Δτ at each step from the first sound, where ts(τ) = ∫ t·|p|ⁿ dt / ∫ |p|ⁿ dt up to τ.
 * A field has no phases, so |p| is the root of its energy envelope.
 */
export function echoCriterion(field: SoundField, programme: Programme): Float64Array {
  const { exponent, windowSeconds, bands, octaveWidths } = PROGRAMMES[programme];
  const envelope = spreadBy(energyBySteps(field, bands, NOISE_WEIGHTS[programme]), runEnvelopes(octaveWidths));
  const windowSteps = Math.round(windowSeconds / CRITERION_STEP_SECONDS);
  const centreSeconds = new Float64Array(envelope.length);
  const criterion = new Float64Array(envelope.length);
  let weight = 0;
  let moment = 0;
  for (let step = 0; step < envelope.length; step++) {
    const pressure = envelope[step] > 0 ? envelope[step] ** (exponent / 2) : 0;
    weight += pressure;
    moment += pressure * step * CRITERION_STEP_SECONDS;
    centreSeconds[step] = weight > 0 ? moment / weight : 0;
    criterion[step] = (centreSeconds[step] - centreSeconds[Math.max(0, step - windowSteps)]) / windowSeconds;
  }
  return criterion;
}

function energyBySteps(field: SoundField, bands: readonly number[], noiseWeight: number): Float64Array {
  const { startSeconds, binSeconds, energy } = field.histogram;
  const onset = onsetSeconds(field);
  const share = (noiseWeight * CRITERION_STEP_SECONDS) / binSeconds;
  const steps = new Float64Array(Math.round(LATEST_ECHO_SECONDS / CRITERION_STEP_SECONDS));
  for (let step = 0; step < steps.length; step++) {
    const bin = Math.floor((onset + (step + 0.5) * CRITERION_STEP_SECONDS - startSeconds) / binSeconds);
    if (bin * BAND_COUNT >= energy.length) break;
    if (bin < 0) continue;
    for (let index = 0; index < bands.length; index++) steps[step] += share * energy[bin * BAND_COUNT + bands[index]];
  }
  for (const arrival of exactEnergies(field)) {
    const step = Math.max(0, Math.round((arrival.timeSeconds - onset) / CRITERION_STEP_SECONDS));
    if (step < steps.length) steps[step] += sum(bands.map((band) => arrival.energy[band]));
  }
  return steps;
}

/**
 * The energy envelope of a click after the test signal's filter: that of the 1 kHz octave, shortened for a wider band.
 * Its length matters, since |p|ⁿ does not add as energy does.
 */
function pulseEnvelope(octaveWidths: number): number[] {
  const [sampleRateHz, quarterPeriod] = [48000, 12];
  const margin = Math.round(pulseLeadSeconds(1) * sampleRateHz);
  const click = filterOctave(Float32Array.of(1), 4, sampleRateHz, margin + quarterPeriod);
  const stride = CRITERION_STEP_SECONDS * sampleRateHz * octaveWidths;
  return Array.from({ length: Math.floor((2 * margin) / stride) }, (_, step) => {
    const index = Math.round(step * stride + quarterPeriod / 2);
    return click[index] ** 2 + click[index + quarterPeriod] ** 2;
  });
}

/** How long a pulse takes to reach its peak, and so how far the criterion lags behind the sound. */
export function pulseLeadSeconds(octaveWidths: number): number {
  return ringingSeconds(4) / octaveWidths;
}

/** The steps within one bin of the histogram are equal, so they are spread together, up to this many. */
const LONGEST_RUN = 8;
const envelopesByWidth = new Map<number, Float64Array[]>();

/** The envelopes of 1, 2, 3… clicks in successive steps. */
function runEnvelopes(octaveWidths: number): Float64Array[] {
  const envelopes = envelopesByWidth.get(octaveWidths) ?? [Float64Array.from(pulseEnvelope(octaveWidths))];
  envelopesByWidth.set(octaveWidths, envelopes);
  for (let delay = envelopes.length; delay < LONGEST_RUN; delay++) {
    const [click, run] = [envelopes[0], envelopes[delay - 1]];
    envelopes.push(new Float64Array(run.length + 1).map((_, step) => (run[step] ?? 0) + (click[step - delay] ?? 0)));
  }
  return envelopes;
}

function spreadBy(energy: Float64Array, kernels: readonly Float64Array[]): Float64Array {
  const spread = new Float64Array(energy.length);
  for (let step = 0, run = 1; step < energy.length; step += run) {
    const value = energy[step];
    for (run = 1; run < kernels.length && step + run < energy.length && energy[step + run] === value; ) run++;
    const kernel = kernels[run - 1];
    const count = value > 0 ? Math.min(kernel.length, energy.length - step) : 0;
    for (let tap = 0; tap < count; tap++) spread[step + tap] += value * kernel[tap];
  }
  return spread;
}
