import { clamp } from "../../base/clamp.ts";
import { mean, sum } from "../../base/statistics.ts";
import { BAND_CENTRES_HZ, type BandValues, decibels } from "../bands.ts";
import type { Outcome } from "./decay-time.ts";
import { type Echogram, totalEnergy } from "./echogram.ts";
import { whyTotalIsUnknown } from "./iso-3382.ts";

// The tables of IEC 60268-16:2020, for male speech. Those by band run from 125 to 8000 Hz.
const MODULATIONS_HZ = [0.63, 0.8, 1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8, 10, 12.5];
const BAND_WEIGHTS = [0.085, 0.127, 0.23, 0.233, 0.309, 0.224, 0.173];
const REDUNDANCIES = [0.085, 0.078, 0.065, 0.011, 0.047, 0.095];
const HEARING_THRESHOLDS_DB = [46, 27, 12, 6.5, 7.5, 8, 12];
/** Relative to the A-weighted level. */
const SPEECH_SPECTRUM_DB = [-2.5, 0.5, 0, -6, -12, -18, -24];

/** How far the unweighted level of that speech is above its A-weighted level. */
export const SPEECH_UNWEIGHTED_EXCESS_DB = decibels(sum(SPEECH_SPECTRUM_DB.map((db) => 10 ** (db / 10))));

/** A normal voice at 1 m, A-weighted. */
export const NORMAL_SPEECH_LEVEL_DB = 60;

export interface SpeechConditions {
  /** The A-weighted level of the speech where the response has energy 1: on the source's axis at 1 m in free field. */
  speechLevelDb: number;
  /** From 125 to 8000 Hz, relative to that level. By default, the standard's. */
  spectrumDb?: readonly number[];
  /** The background noise at the listener in dB SPL, in all eight bands. */
  noiseLevelsDb?: BandValues;
}

/** What the way from talker to listener does to speech in one band. */
interface BandTransmission {
  energy: number;
  /** m(F): how much is left of each modulation. */
  modulation: number[];
}

/** The seven bands of speech, or why they are not known. */
export type Transmission = BandTransmission[] | string;

/**
 * A function that gives m(F) = |∫ p² · exp(−j2πFt) dt| / ∫ p² dt for the eight bands' echograms, which lie on
 * `timesSeconds` or on the start of it, and so share the sines and cosines. A band may be the reason why it is missing.
 */
export function modulationTransfer(
  timesSeconds: Float64Array,
): (bands: readonly ({ echogram: Echogram } | string)[]) => Transmission {
  const phasors = MODULATIONS_HZ.map((frequencyHz) => meanPhasors(timesSeconds, frequencyHz));
  const energies = new Float64Array(timesSeconds.length);
  return (bands) => {
    const transmission: BandTransmission[] = [];
    for (const [index, band] of bands.slice(1).entries()) {
      const explain = (reason: string): string => `at ${BAND_CENTRES_HZ[index + 1]} Hz, ${reason}`;
      if (typeof band === "string") return explain(band);
      const unknown = whyTotalIsUnknown(band.echogram);
      if (unknown) return explain(unknown);
      const count = stepEnergies(band.echogram.remaining, energies);
      const modulation = phasors.map((steps) => Math.min(1, magnitudeOfSum(energies, count, steps)));
      transmission.push({ energy: totalEnergy(band.echogram), modulation });
    }
    return transmission;
  };
}

/** The mean of exp(j2πFt) over each step, as real and imaginary parts in turn. */
function meanPhasors(times: Float64Array, frequencyHz: number): Float64Array {
  const phasors = new Float64Array(2 * times.length);
  for (let step = 0; step + 1 < times.length; step++) {
    const middleRadians = Math.PI * frequencyHz * (times[step] + times[step + 1]);
    const halfWidthRadians = Math.PI * frequencyHz * (times[step + 1] - times[step]);
    const sinc = halfWidthRadians > 0 ? Math.sin(halfWidthRadians) / halfWidthRadians : 1;
    phasors[2 * step] = sinc * Math.cos(middleRadians);
    phasors[2 * step + 1] = sinc * Math.sin(middleRadians);
  }
  return phasors;
}

/** So little of the energy cannot move STI in its third decimal. */
const NEGLIGIBLE_SHARE = 1e-4;

/** Fills `shares` with each step's share of the energy, and gives how many steps matter. */
function stepEnergies(remaining: Float64Array, shares: Float64Array): number {
  let step = 0;
  for (; step + 1 < remaining.length && remaining[step] > NEGLIGIBLE_SHARE * remaining[0]; step++) {
    shares[step] = (remaining[step] - remaining[step + 1]) / remaining[0];
  }
  return step;
}

function magnitudeOfSum(shares: Float64Array, count: number, phasors: Float64Array): number {
  let real = 0;
  let imaginary = 0;
  for (let step = 0; step < count; step++) {
    real += shares[step] * phasors[2 * step];
    imaginary += shares[step] * phasors[2 * step + 1];
  }
  return Math.sqrt(real ** 2 + imaginary ** 2);
}

/** STI by the indirect method (IEC 60268-16, annex A). */
export function speechTransmissionIndex(transmission: Transmission, conditions?: SpeechConditions): Outcome {
  if (typeof transmission === "string") return transmission;
  const speechShares = conditions ? sharesOfSpeech(transmission, conditions) : transmission.map(() => 1);
  const indices = transmission.map(({ modulation }, band) =>
    mean(modulation.map((depth) => transmissionIndex(depth * speechShares[band]))),
  );
  const weighted = sum(BAND_WEIGHTS.map((weight, band) => weight * indices[band]));
  const redundant = sum(REDUNDANCIES.map((weight, band) => weight * Math.sqrt(indices[band] * indices[band + 1])));
  return Math.min(1, weighted - redundant);
}

function transmissionIndex(modulationDepth: number): number {
  const apparentSignalToNoiseDb = decibels(modulationDepth / (1 - modulationDepth));
  return (clamp(apparentSignalToNoiseDb, -15, 15) + 15) / 30;
}

/** In each band, speech / (speech + noise + masking by the band below + threshold of hearing), as intensities. */
function sharesOfSpeech(bands: BandTransmission[], conditions: SpeechConditions): number[] {
  const { speechLevelDb, spectrumDb = SPEECH_SPECTRUM_DB, noiseLevelsDb } = conditions;
  const intensity = (db: number): number => 10 ** (db / 10);
  const speech = bands.map(({ energy }, band) => energy * intensity(speechLevelDb + spectrumDb[band]));
  const heard = speech.map((own, band) => own + (noiseLevelsDb ? intensity(noiseLevelsDb[band + 1]) : 0));
  return speech.map((own, band) => {
    const masking = band > 0 ? heard[band - 1] * intensity(maskingSlopeDb(decibels(heard[band - 1]))) : 0;
    return own / (heard[band] + masking + intensity(HEARING_THRESHOLDS_DB[band]));
  });
}

/** How far below its own level a band masks the one above. */
function maskingSlopeDb(levelDb: number): number {
  if (levelDb < 63) return 0.5 * levelDb - 65;
  if (levelDb < 67) return 1.8 * levelDb - 146.9;
  return levelDb < 100 ? 0.5 * levelDb - 59.8 : -10;
}
