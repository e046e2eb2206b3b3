import { open, stat } from "node:fs/promises";
import { indexOfLargest } from "../../acoustics/recorded/envelope.ts";
import type { AmbisonicConvention, Microphone } from "../../acoustics/recorded/microphones.ts";
import { InputError } from "../../base/input-error.ts";
import { openWav, readWav } from "../../pipeline/audio/read-wav.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { resample } from "../../render/signal/resample.ts";
import { peakOf, type Signal } from "../../render/signal/signal.ts";

/** A file's sound, with what the file says of it. */
export interface GivenSound extends Signal {
  microphone?: Microphone;
  convention?: AmbisonicConvention;
  warnings: string[];
}

/** Five minutes at 96 kHz. A longer file is a recording, and no response. */
const MAX_FRAMES = 28_800_000;
const MAX_SOFA_BYTES = 2 ** 30;

/** Reads a sound file whole, or one measurement of a SOFA file, counted from 1. */
export async function readSound(path: string, measurement?: number): Promise<GivenSound> {
  const sound = (await isSofa(path)) ? await readSofa(path, measurement) : await readSoundFile(path, measurement);
  if (peakOf(sound.channels) === 0) throw new InputError(`${path}: it is silent. Check that it is the right file.`);
  return sound;
}

/** The loudest channel of what was played, at the recording's rate. */
export async function readStimulus(path: string, sampleRateHz: number): Promise<Float32Array> {
  const stimulus = await readSound(path);
  const loudest = stimulus.channels[indexOfLargest(stimulus.channels.map((samples) => peakOf([samples])))];
  return resample({ sampleRateHz: stimulus.sampleRateHz, channels: [loudest] }, sampleRateHz).channels[0];
}

async function isSofa(path: string): Promise<boolean> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  const file = await open(path).catch(() => undefined);
  const start = await file?.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
  return start?.buffer.toString("latin1") === "\x89HDF";
}

async function readSofa(path: string, measurement: number | undefined): Promise<GivenSound> {
  const { readSofaResponse } = await import("../../render/sofa/read-response.ts");
  const bytes = await readInput(path, MAX_SOFA_BYTES);
  const { measurementCount, isAmbisonic, ...signal } = await readSofaResponse(bytes, path, (measurement ?? 1) - 1);
  const isUnchosen = measurement === undefined && measurementCount > 1;
  return {
    ...signal,
    microphone: isAmbisonic && signal.channels.length >= 4 ? "ambisonic" : undefined,
    warnings: isUnchosen ? [`only the first of ${measurementCount} measurements was used. See --measurement.`] : [],
  };
}

async function readSoundFile(path: string, measurement: number | undefined): Promise<GivenSound> {
  const { frameCount, sampleRateHz, channelCount, isFuma } = await openWav(path);
  if (measurement !== undefined) throw new InputError(`${path}: --measurement is for SOFA files. Leave it out.`);
  if (frameCount > MAX_FRAMES) {
    const seconds = (frames: number): string => `${Math.ceil(frames / sampleRateHz)} s`;
    throw new InputError(
      `${path}: it lasts ${seconds(frameCount)}, over the limit of ${seconds(MAX_FRAMES)} for a response at its sample rate. ` +
        "Cut out one response, from just before its onset.",
    );
  }
  const isAmb = (isFuma || /\.amb$/i.test(path)) && channelCount >= 4;
  return { ...(await readWav(path)), ...(isAmb && { microphone: "ambisonic", convention: "fuma" }), warnings: [] };
}
