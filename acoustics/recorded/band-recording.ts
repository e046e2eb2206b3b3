import type { Outcome } from "../parameters/decay-time.ts";
import { type Echogram, integrateBackwards, withTail } from "../parameters/echogram.ts";
import { EARLY_END_SECONDS, LATERAL_START_SECONDS, type LateralEnergy } from "../parameters/iso-3382.ts";
import type { InterauralName } from "../parameters/names.ts";
import { interauralCorrelations } from "./interaural.ts";
import { type EnergyBetween, findTruncation, type Truncation } from "./noise-floor.ts";
import { bandwidthHz, filterOctave, ringingSeconds } from "./octave-filter.ts";

/** A recording up to its last sound. */
export interface Recording {
  sampleRateHz: number;
  onsetSample: number;
  /** One microphone, or two ears, whose energies are averaged. */
  pressure: Float32Array[];
  /** A figure of eight with its null towards the source. */
  lateral?: Float32Array;
  compensatesNoise: boolean;
}

export interface BandRecording {
  echogram: Echogram;
  lateral?: LateralEnergy;
  interaural?: Record<InterauralName, Outcome>;
}

/** One octave of a recording, cut where it meets the noise and extrapolated beyond; undefined if it holds no decay. */
export function measureBand(recording: Recording, band: number, times: Float64Array): BandRecording | undefined {
  const { sampleRateHz, onsetSample } = recording;
  const margin = Math.ceil(ringingSeconds(band) * sampleRateHz);
  // The filter spreads the direct sound to both sides of the onset, so time 0 reaches back before it.
  const leadIn = Math.min(onsetSample, margin);
  const sampleAt = (seconds: number): number =>
    seconds > 0 ? margin + leadIn + Math.round(seconds * sampleRateHz) : 0;
  const filter = (samples: Float32Array): Float64Array =>
    filterOctave(samples.subarray(onsetSample - leadIn), band, sampleRateHz, margin);
  const ears = recording.pressure.map(filter);
  const integralOf = (...factors: Factors): EnergyBetween => {
    const remaining = integrateProducts(factors);
    const after = (seconds: number): number => remaining[Math.min(sampleAt(seconds), remaining.length - 1)];
    return (from, to) => after(from) - after(to);
  };

  const energyBetween = integralOf(...ears.map((ear) => [ear, ear]));
  const lengthSeconds = (recording.pressure[0].length - onsetSample) / sampleRateHz;
  const truncation = recording.compensatesNoise
    ? findTruncation(energyBetween, lengthSeconds, bandwidthHz(band))
    : { seconds: lengthSeconds, noisePower: 0, tailEnergy: 0, timeConstantSeconds: 1 };
  if (!truncation) return undefined;
  const measured: BandRecording = { echogram: echogramAboveNoise(energyBetween, truncation, times, sampleRateHz) };

  const endSeconds = truncation.seconds;
  if (recording.lateral) {
    const lateral = filter(recording.lateral);
    const squared = integralOf([lateral, lateral]);
    const cosine = integralOf([lateral, ears[0]]);
    measured.lateral = {
      early: squared(LATERAL_START_SECONDS, EARLY_END_SECONDS),
      earlyCosine: cosine(LATERAL_START_SECONDS, EARLY_END_SECONDS),
      late: Math.max(0, squared(EARLY_END_SECONDS, endSeconds)),
    };
  }
  if (ears.length === 2) {
    const limits = { lateStart: sampleAt(EARLY_END_SECONDS), end: sampleAt(endSeconds) };
    measured.interaural = interauralCorrelations(ears, limits, band, sampleRateHz);
  }
  return measured;
}

/** Pairs of signals. */
type Factors = Float64Array[][];

/** ∫ |a · b| dt from each sample on, averaged over the pairs. */
function integrateProducts(factors: Factors): Float64Array {
  const products = new Float64Array(factors[0][0].length + 1);
  for (const [a, b] of factors) addProducts(products, a, b, 1 / factors.length);
  return integrateBackwards(products);
}

function addProducts(products: Float64Array, a: Float64Array, b: Float64Array, weight: number): void {
  for (let index = 0; index < a.length; index++) products[index] += weight * Math.abs(a[index] * b[index]);
}

/** Subtracts the noise up to the truncation, and puts the late decay's own continuation after it (ISO 3382-1, 5.3.3). */
function echogramAboveNoise(
  energyBetween: EnergyBetween,
  { seconds, noisePower, tailEnergy, timeConstantSeconds }: Truncation,
  allTimes: Float64Array,
  sampleRateHz: number,
): Echogram {
  const timesSeconds = allTimes.subarray(0, Math.max(3, allTimes.findLastIndex((time) => time <= seconds) + 1));
  const last = timesSeconds.length - 1;
  // The grid's first step, which takes no time, holds what the filter moved to before the onset.
  const edgeAt = (step: number): number => (step === 1 ? 0.1 / sampleRateHz : timesSeconds[step]);
  const remaining = new Float64Array(timesSeconds.length);
  let moment = 0;
  for (let step = last - 1; step >= 0; step--) {
    const aboveNoise = energyBetween(edgeAt(step), edgeAt(last)) - noisePower * (edgeAt(last) - edgeAt(step));
    // Where the noise happens to be weak, subtracting its mean must not make the curve rise.
    remaining[step] = Math.max(aboveNoise, remaining[step + 1]);
    moment += ((remaining[step] - remaining[step + 1]) * (timesSeconds[step] + timesSeconds[step + 1])) / 2;
  }
  const tailFromGridEnd = tailEnergy * Math.exp((seconds - timesSeconds[last]) / timeConstantSeconds);
  return withTail({ timesSeconds, remaining, moment }, tailFromGridEnd, timeConstantSeconds);
}
