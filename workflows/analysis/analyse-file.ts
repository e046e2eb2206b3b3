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
import { isolateResponse } from "../../acoustics/recorded/isolate-response.ts";
import { isSustained, isSweep } from "../../acoustics/recorded/other-sounds.ts";
import { isClipped, withoutOffset } from "../../acoustics/recorded/recorder-faults.ts";
import { InputError } from "../../base/input-error.ts";
import { writeWav } from "../../pipeline/audio/write-wav.ts";
import { readField, readResults, resolveResultPath } from "../../pipeline/formats/read-result.ts";
import type { ByBand } from "../../pipeline/formats/values.ts";
import { framesBetween } from "../../render/signal/signal.ts";
import { type ChannelOptions, chooseChannels } from "./choose-channels.ts";
import { responseFromSweep, type SweptResponse } from "./from-sweep.ts";
import { readSound } from "./read-sound.ts";

export interface AnalyseFileOptions extends ChannelOptions {
  /** The path of the stimulus, if the file is a recording of one. */
  sweep?: string;
  /** Of a SOFA file, counted from 1. */
  measurement?: number;
  /** Takes all of the file for one response, whatever it seems to hold. */
  asIs?: boolean;
  /** Where to write the response that was analysed. */
  saveResponse?: string;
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

/** What ISO 3382 asks of a measurement of T30. */
const WANTED_RANGE_DB = 45;
/** With less, not even T20 can be had, and the decay that is put in place of the lost part is a guess. */
const LEAST_RANGE_DB = 30;

const CLIPPED = "the recording is clipped, which lowers clarity and STI. Turn it down, and measure again.";

/** The parameters of the impulse response in a file, or in a recording of a sweep. */
export async function analyseFile(path: string, options: AnalyseFileOptions = {}): Promise<FileAnalysis> {
  const given = await readSound(path, options.measurement);
  const sound: SweptResponse =
    options.sweep === undefined ? given : await responseFromSweep(given, path, options.sweep);
  const { sampleRateHz, startSeconds = 0 } = sound;
  const rendered = await renderedFreeField(path, sampleRateHz);
  // In a response of our own, every sound is the room's.
  const isTrusted = options.asIs || rendered !== undefined;
  const centred = isTrusted ? sound : { ...sound, channels: sound.channels.map(withoutOffset) };
  const { microphone, ...chosen } = chooseChannels(centred, path, options);
  const pressure = chosen.channels.slice(0, microphone === "binaural" ? 2 : 1);
  if (!isTrusted && isSweep(pressure[0], sampleRateHz)) {
    throw new InputError(
      `${path}: it holds a sweep, and not an impulse response. Name the file that was played, with --sweep STIMULUS.`,
    );
  }
  const span = isTrusted
    ? { start: 0, end: Infinity, warnings: [] }
    : isolateResponse(pressure, sampleRateHz, { cutsPadding: options.noiseCompensation });
  const channels = framesBetween(chosen.channels, span.start, span.end);
  const analysis = analyseResponse(channels, sampleRateHz, {
    microphone,
    freeFieldEnergy:
      options.freeField === undefined
        ? rendered
        : await measuredFreeField(options.freeField, sampleRateHz, options.sweep),
    compensatesNoise: options.noiseCompensation,
    excitedBands: sound.covers,
  });
  if (options.saveResponse !== undefined) await writeWav(options.saveResponse, { sampleRateHz, channels });

  const warnings = [
    ...sound.warnings,
    ...(given.channels.some(isClipped) ? [CLIPPED] : []),
    ...chosen.warnings,
    ...span.warnings.map((warning) => `${warning} To use it all, give --as-is.`),
    ...decayWarnings(analysis, !isTrusted && isSustained(channels[0], sampleRateHz)),
  ];
  const onsetSeconds = startSeconds + span.start / sampleRateHz + analysis.onsetSeconds;
  return { ...tabulate({ ...analysis, onsetSeconds }), warnings: warnings.map((warning) => `${path}: ${warning}`) };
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

async function measuredFreeField(path: string, sampleRateHz: number, stimulusPath?: string): Promise<BandValues> {
  const reference = await readSound(path);
  if (reference.sampleRateHz !== sampleRateHz) {
    throw new InputError(
      `${path}: its sample rate is ${reference.sampleRateHz} Hz, and the response's is ${sampleRateHz} Hz. ` +
        "Measure both with the same settings.",
    );
  }
  if (!isSweep(reference.channels[0], sampleRateHz)) return bandEnergies(reference.channels[0], sampleRateHz);
  if (stimulusPath === undefined) {
    throw new InputError(`${path}: it holds a sweep. Make a response of it, with --sweep and --save-response.`);
  }
  return bandEnergies((await responseFromSweep(reference, path, stimulusPath)).channels[0], sampleRateHz);
}

function decayWarnings({ decayRangesDb, echograms }: ResponseAnalysis, goesOn: boolean): string[] {
  if (echograms.every((echogram) => echogram === null)) {
    return ["it holds no decay. It should be an impulse response, and not a sweep or a recording of music."];
  }
  if (goesOn) {
    return [
      "its sound goes on before it decays, as noise, speech or music does. The figures hold only for a response.",
    ];
  }
  const centresUnder = (db: number): string =>
    STANDARD_BANDS.filter((band) => Math.round(decayRangesDb[band] ?? Infinity) < db)
      .map((band) => BAND_CENTRES_HZ[band])
      .join(", ");
  const [lost, centres] = [LEAST_RANGE_DB, WANTED_RANGE_DB].map(centresUnder);
  if (lost) {
    return [
      `at ${lost} Hz it is cut off or lost in noise within ${LEAST_RANGE_DB} dB, so clarity, Ts and STI may be far off. ` +
        "Record for longer, or louder.",
    ];
  }
  if (!centres) return [];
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
