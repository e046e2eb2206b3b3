import { resolve } from "node:path";
import { BAND_CENTRES_HZ, type BandValues } from "../../acoustics/bands.ts";
import {
  type ByParameter,
  type InterauralName,
  keyByBand,
  type ParameterName,
  type ParameterTable,
  STANDARD_BANDS,
  toParameterTable,
  toReasonTable,
} from "../../acoustics/parameters/names.ts";
import {
  analyseResponse,
  bandEnergies,
  interauralTables,
  type ResponseAnalysis,
} from "../../acoustics/recorded/analyse-response.ts";
import { MICROPHONE_CHANNELS, type Microphone } from "../../acoustics/recorded/microphones.ts";
import { InputError } from "../../base/input-error.ts";
import { openWav, readWav } from "../../pipeline/audio/read-wav.ts";
import { readField, readResults, resolveResultPath } from "../../pipeline/formats/read-result.ts";
import type { ByBand } from "../../pipeline/formats/values.ts";
import { peakOf, type Signal } from "../../render/signal/signal.ts";

export interface AnalyseFileOptions {
  microphone?: Microphone;
  /** Counted from 1. */
  channel?: number;
  /** The path of the same source's response at 10 m in free field. */
  freeField?: string;
  noiseCompensation?: boolean;
}

/** What `auralize analyze --json` prints. */
export interface FileAnalysis {
  version: 1;
  parameters: ParameterTable & Partial<Record<InterauralName, ByBand<number | null>>>;
  singleNumbers: ByParameter<number | null> & { STI: number | null };
  /** Why values are null. */
  reasons: Partial<Record<ParameterName | InterauralName, ByBand<string>>> & { STI?: string };
  onsetSeconds: number;
  decayRangeDb: ByBand<number | null>;
  warnings: string[];
}

/** Five minutes at 96 kHz. A longer file is a recording, and no response. */
const MAX_FRAMES = 28_800_000;

/** What ISO 3382 asks of a measurement of T30. */
const WANTED_RANGE_DB = 45;

/** The parameters of the impulse response in a WAV file. */
export async function analyseFile(path: string, options: AnalyseFileOptions = {}): Promise<FileAnalysis> {
  const { channels, sampleRateHz } = await readResponse(path);
  const chosen = chooseChannels(path, channels, options);
  const analysis = analyseResponse(chosen, sampleRateHz, {
    microphone: options.microphone,
    freeFieldEnergy:
      options.freeField === undefined
        ? await renderedFreeField(path, sampleRateHz)
        : await measuredFreeField(options.freeField, sampleRateHz),
    compensatesNoise: options.noiseCompensation,
  });
  const warnings = rangeWarnings(analysis);
  if (chosen.length > 2 && !options.microphone) {
    warnings.push(`only the first of ${chosen.length} channels was used. See --channel and --microphone.`);
  }
  return { ...tabulate(analysis), warnings: warnings.map((warning) => `${path}: ${warning}`) };
}

async function readResponse(path: string): Promise<Signal> {
  const { frameCount, sampleRateHz } = await openWav(path);
  if (frameCount > MAX_FRAMES) {
    const seconds = (frames: number): string => `${Math.ceil(frames / sampleRateHz)} s`;
    throw new InputError(
      `${path}: it lasts ${seconds(frameCount)}, over the limit of ${seconds(MAX_FRAMES)} for a response at its sample rate. ` +
        "Cut out one response, from just before its onset.",
    );
  }
  const signal = await readWav(path);
  if (peakOf(signal.channels) === 0) throw new InputError(`${path}: it is silent. Name an impulse response.`);
  return signal;
}

function chooseChannels(
  path: string,
  all: Float32Array[],
  { channel, microphone }: AnalyseFileOptions,
): Float32Array[] {
  const needed = channel ?? MICROPHONE_CHANNELS[microphone ?? "omni"];
  if (all.length < needed) {
    const option = channel ? `--channel ${channel}` : `--microphone ${microphone}`;
    throw new InputError(
      `${path}: ${option} needs ${needed} channels, and it has ${all.length}. Leave the option out.`,
    );
  }
  return channel ? [all[channel - 1]] : all;
}

/** An omni.wav that still lies in its result is at true level, and its source is known. */
async function renderedFreeField(path: string, sampleRateHz: number): Promise<BandValues | undefined> {
  if (!path.endsWith(".omni.wav")) return undefined;
  const folder = resolve(path, "..", "..");
  try {
    const { pairs } = await readResults(folder);
    const pair = pairs.find(({ files }) => files.omni && resolveResultPath(folder, files.omni) === resolve(path));
    if (!pair) return undefined;
    const { sourceMeanEnergy } = (await readField(folder, pair)).field;
    return bandEnergies(Float32Array.of(1 / 10), sampleRateHz).map((energy, band) => energy * sourceMeanEnergy[band]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function measuredFreeField(path: string, sampleRateHz: number): Promise<BandValues> {
  const reference = await readResponse(path);
  if (reference.sampleRateHz !== sampleRateHz) {
    throw new InputError(
      `${path}: its sample rate is ${reference.sampleRateHz} Hz, and the response's is ${sampleRateHz} Hz. ` +
        "Measure both with the same settings.",
    );
  }
  return bandEnergies(reference.channels[0], sampleRateHz);
}

function rangeWarnings({ decayRangesDb, echograms }: ResponseAnalysis): string[] {
  if (echograms.every((echogram) => echogram === null)) {
    return ["it holds no decay. It should be an impulse response, and not a sweep or a recording of music."];
  }
  const poorBands = STANDARD_BANDS.filter((band) => Math.round(decayRangesDb[band] ?? Infinity) < WANTED_RANGE_DB);
  if (poorBands.length === 0) return [];
  const centres = poorBands.map((band) => BAND_CENTRES_HZ[band]).join(", ");
  return [`at ${centres} Hz it decays by less than the ${WANTED_RANGE_DB} dB that ISO 3382 asks for T30. Prefer T20.`];
}

function tabulate(analysis: ResponseAnalysis): Omit<FileAnalysis, "warnings"> {
  const interaural = interauralTables(analysis);
  const sti = analysis.speechTransmissionIndex;
  return {
    version: 1,
    parameters: {
      ...toParameterTable(analysis.values),
      ...interaural.parameters,
    },
    singleNumbers: { ...analysis.singleNumbers, STI: typeof sti === "number" ? sti : null },
    reasons: {
      ...toReasonTable(analysis.reasons),
      ...interaural.reasons,
      ...(typeof sti === "string" && { STI: sti }),
    },
    onsetSeconds: analysis.onsetSeconds,
    decayRangeDb: keyByBand(analysis.decayRangesDb),
  };
}
