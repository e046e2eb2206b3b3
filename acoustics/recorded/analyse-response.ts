import { type BandValues, mapBands } from "../bands.ts";
import { DECAY_RANGES, type Outcome } from "../parameters/decay-time.ts";
import { decayRangeDb, type Echogram, echogramTimes } from "../parameters/echogram.ts";
import { bandParameters, collectBands, type Parameters, reasonsOf, valuesOf } from "../parameters/iso-3382.ts";
import { type ByParameter, type InterauralName, keyByBand, mapParameters, toReasonTable } from "../parameters/names.ts";
import { ONSET_SHARE } from "../parameters/onset.ts";
import { modulationTransfer, speechTransmissionIndex } from "../parameters/speech-transmission.ts";
import { type BandRecording, measureBand, type Recording } from "./band-recording.ts";
import type { Microphone } from "./microphones.ts";
import { bandFitsBelowNyquist, bandwidthHz, filterOctave, ringingSeconds } from "./octave-filter.ts";

export interface AnalysisOptions {
  /** By default `binaural` for two channels, and otherwise `omni`, which uses the first. */
  microphone?: Microphone;
  /** By band, the energy that the same source gives at 10 m in free field. G and LJ need it. */
  freeFieldEnergy?: BandValues;
  /** True by default. If false, the whole recording is integrated as it is, and noise lengthens the decay times. */
  compensatesNoise?: boolean;
  /** By band, whether the source gave any sound in it. By default it did in all. */
  excitedBands?: readonly boolean[];
}

export interface ResponseAnalysis extends Parameters {
  /** When the sound begins, from the start of the recording. */
  onsetSeconds: number;
  /** Null in a band that holds no decay. */
  echograms: (Echogram | null)[];
  /** How far each band's decay curve falls before it is cut off or lost in noise; null if that was not found. */
  decayRangesDb: (number | null)[];
  /** Of the room alone, without noise. */
  speechTransmissionIndex: Outcome;
  /** By band, for two ears. */
  interaural?: Record<InterauralName, Outcome[]>;
}

/** The ISO 3382 parameters of an impulse response, whose channels are equally long and hold finite samples. */
export function analyseResponse(
  channels: readonly Float32Array[],
  sampleRateHz: number,
  options: AnalysisOptions = {},
): ResponseAnalysis {
  const {
    microphone = channels.length === 2 ? "binaural" : "omni",
    freeFieldEnergy,
    compensatesNoise = true,
  } = options;
  const pressure = channels.slice(0, microphone === "binaural" ? 2 : 1);
  const end = Math.max(...pressure.map((samples) => samples.findLastIndex((sample) => sample !== 0) + 1));
  const onset = Math.min(...pressure.map((samples) => onsetSample(samples.subarray(0, end))));
  const sounding = channels.map((samples) => samples.subarray(0, end));
  const recording: Recording = {
    sampleRateHz,
    onsetSample: onset,
    pressure: sounding.slice(0, pressure.length),
    lateral: lateralChannel(sounding, microphone, onset, sampleRateHz),
    compensatesNoise,
  };
  const times = echogramTimes(2 / sampleRateHz, (end - onset) / sampleRateHz);
  const bands = mapBands((band): BandRecording | string => {
    if (!bandFitsBelowNyquist(band, sampleRateHz)) return "the sample rate is too low for this band";
    if (options.excitedBands?.[band] === false) return "the sweep does not cover this band";
    return measureBand(recording, band, times) ?? "no decay stands out of the noise, or the response is too short";
  });

  const echograms = bands.map((band) => (typeof band === "string" ? null : band.echogram));
  const interaural = (name: InterauralName): Outcome[] =>
    bands.map((band) => (typeof band === "string" ? band : (band.interaural?.[name] ?? "it needs two ears")));
  const transmission = modulationTransfer(times)(bands);
  return {
    ...collectBands(bands.map((measured, band) => parametersOf(measured, band, freeFieldEnergy?.[band]))),
    onsetSeconds: onset / sampleRateHz,
    echograms,
    decayRangesDb: echograms.map((echogram) => (echogram && compensatesNoise ? decayRangeDb(echogram) : null)),
    speechTransmissionIndex: speechTransmissionIndex(transmission),
    ...(microphone === "binaural" && {
      interaural: { IACC: interaural("IACC"), IACCE: interaural("IACCE"), IACCL: interaural("IACCL") },
    }),
  };
}

/** IACC as it is stored, beside the other parameters. */
export function interauralTables({ interaural }: ResponseAnalysis): {
  parameters: Partial<Record<InterauralName, Record<string, number | null>>>;
  reasons: Partial<Record<InterauralName, Record<string, string>>>;
} {
  const measured = Object.entries(interaural ?? {});
  return {
    parameters: Object.fromEntries(measured.map(([name, outcomes]) => [name, keyByBand(valuesOf(outcomes))])),
    reasons: toReasonTable(Object.fromEntries(measured.map(([name, outcomes]) => [name, reasonsOf(outcomes)]))),
  };
}

/** The energy of a response in each band; 0 where the sample rate is too low. */
export function bandEnergies(samples: Float32Array, sampleRateHz: number): BandValues {
  return mapBands((band) => {
    if (!bandFitsBelowNyquist(band, sampleRateHz)) return 0;
    const filtered = filterOctave(samples, band, sampleRateHz, Math.ceil(ringingSeconds(band) * sampleRateHz));
    return filtered.reduce((energy, sample) => energy + sample ** 2, 0);
  });
}

/**
 * The first sample within 20 dB of the peak (ISO 3382-1, A.3.4). In a noisy recording it must also stand 14 dB over
 * the noise at the end, which is five standard deviations, or the noise before the sound would trigger it.
 */
function onsetSample(samples: Float32Array): number {
  let peak = 0;
  for (let index = 0; index < samples.length; index++) peak = Math.max(peak, samples[index] ** 2);
  if (peak === 0) return samples.length;
  const ending = samples.subarray(Math.floor(0.9 * samples.length));
  const noise = ending.reduce((energy, sample) => energy + sample ** 2, 0) / ending.length;
  const threshold = Math.min(Math.max(ONSET_SHARE * peak, 25 * noise), peak / 4);
  return samples.findIndex((sample) => sample ** 2 >= threshold);
}

const DIRECT_SOUND_SECONDS = 0.002;

function lateralChannel(
  channels: Float32Array[],
  microphone: Microphone,
  onset: number,
  sampleRateHz: number,
): Float32Array | undefined {
  if (microphone === "figure-of-eight") return channels[1];
  if (microphone !== "ambisonic") return undefined;
  // The direct sound's intensity points to the source, whichever way the microphone was turned.
  const [w, y, , x] = channels;
  const direct = w.subarray(onset, onset + Math.ceil(DIRECT_SOUND_SECONDS * sampleRateHz));
  const intensity = (axis: Float32Array): number =>
    direct.reduce((total, p, index) => total + p * axis[onset + index], 0);
  const azimuthRadians = Math.atan2(intensity(y), intensity(x));
  const [cosine, sine] = [Math.cos(azimuthRadians), Math.sin(azimuthRadians)];
  return y.map((sample, index) => sample * cosine - x[index] * sine);
}

/** The filter's ringing gives a click alone a decay time of up to 7 / bandwidth, and a little more near Nyquist. */
function shortestDecaySeconds(band: number): number {
  return Math.max(8 / bandwidthHz(band), 0.005);
}

function parametersOf(measured: BandRecording | string, band: number, freeFieldEnergy?: number): ByParameter<Outcome> {
  if (typeof measured === "string") return mapParameters(() => measured);
  const outcomes = bandParameters({ ...measured, freeFieldEnergy });
  return mapParameters((name) => {
    const outcome = outcomes[name];
    const isRinging = name in DECAY_RANGES && typeof outcome === "number" && outcome < shortestDecaySeconds(band);
    return isRinging ? "the decay is too short to tell from the ringing of the octave filter" : outcome;
  });
}
