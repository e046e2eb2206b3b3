import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { type ConvolutionSource, mixConvolutions } from "../../render/signal/convolve.ts";
import { amplitudeOfDecibels } from "../../render/signal/signal.ts";
import { type Block, type SignalStream, sumStreams } from "../../render/signal/stream.ts";
import { removeOnExit } from "../files/remove-on-exit.ts";
import { openRecording, type Recording } from "./recording.ts";
import { type SpooledStream, spoolStream } from "./spool.ts";
import { type WavTarget, writeWavFiles } from "./write-wav.ts";

export interface PlaybackJob {
  sampleRateHz: number;
  channelNames: readonly string[];
  channelMask: number | undefined;
  /** Whether each channel also gets a mono file under `speakers/`. */
  speakerFiles: boolean;
  /** One for each source, and `undefined` where a source plays nothing. */
  recordings: readonly (Recording | undefined)[];
  receivers: readonly PlaybackReceiver[];
}

export interface PlaybackReceiver {
  /** Files are written here in place, so it should be inside a draft of the result. */
  folder: string;
  /** A source's response on each channel. Asked for once, a receiver at a time, so they need not all be in memory. */
  responses(sourceIndex: number): Float32Array[] | Promise<Float32Array[]>;
  /** In place of the responses, what is heard of a source if it or the receiver moves. */
  moving?(sourceIndex: number, dry: SignalStream): Promise<SignalStream> | undefined;
}

export interface PlaybackOptions {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

export interface Playback {
  /** What every file was scaled by. There is none, and there are no files, where no source plays anything. */
  gainDb: number | undefined;
  notes: string[];
}

/** A decibel is left for the peaks between samples. */
const PEAK_DBFS = -1;

/**
 * Writes `playback.wav` and `speakers/` for every receiver, under one gain that puts the loudest sample at −1 dBFS.
 * That sample is known only at the end, so the mixes wait on disk as floats, which is faster than convolving twice.
 */
export async function renderPlayback(job: PlaybackJob, options: PlaybackOptions = {}): Promise<Playback> {
  const { recordings, receivers } = job;
  if (!recordings.some(Boolean) || receivers.length === 0) return { gainDb: undefined, notes: [] };
  const watch = progressWatcher(recordings.filter(Boolean).length + 2 * receivers.length, options);

  return withSpoolFolder(receivers[0].folder, async (spoolFolder) => {
    const notes: string[] = [];
    const drySounds = new Map<number, SpooledStream>();
    for (const [index, recording] of recordings.entries()) {
      if (!recording) continue;
      const opened = await openRecording(recording, job.sampleRateHz);
      const dry = await spoolStream(watch(opened.stream), join(spoolFolder, `source-${index}`));
      notes.push(...opened.notes, ...levelNotes(dry, recording));
      drySounds.set(index, dry);
    }

    const mixes: SpooledStream[] = [];
    for (const [index, receiver] of receivers.entries()) {
      const mix = await mixFor(receiver, drySounds, job.channelNames.length);
      mixes.push(await spoolStream(watch(mix), join(spoolFolder, `receiver-${index}`)));
    }

    const gainDb = gainForPeak(mixes.reduce((peak, mix) => Math.max(peak, mix.peak), 0));
    for (const [index, { folder }] of receivers.entries()) {
      await mkdir(job.speakerFiles ? join(folder, "speakers") : folder, { recursive: true });
      await writeWavFiles(watch(mixes[index]), targetsIn(folder, job), amplitudeOfDecibels(gainDb));
      await rm(mixes[index].path);
    }
    return { gainDb, notes: [...new Set(notes)] };
  });
}

/** At up to four bytes each, these fit in the 255 that file systems allow. */
const MAX_NAME_CHARACTERS = 60;

/** The name of a channel's file under `speakers/`, such as `1-front.wav`. It is safe whatever the layout calls it. */
export function speakerFileName(channel: number, name: string): string {
  const words = name.match(/[\p{L}\p{M}\p{N}_+-]+/gu) ?? [];
  const characters = Array.from([channel + 1, ...words].join("-"));
  return `${characters.slice(0, MAX_NAME_CHARACTERS).join("")}.wav`;
}

function targetsIn(folder: string, { channelNames, channelMask, speakerFiles }: PlaybackJob): WavTarget[] {
  const speakers = (speakerFiles ? channelNames : []).map((name, channel): WavTarget => {
    return { path: join(folder, "speakers", speakerFileName(channel, name)), format: "int24", channel };
  });
  return [{ path: join(folder, "playback.wav"), format: "int24", channelMask }, ...speakers];
}

/** All that a receiver hears of the dry sounds, which go by their sources' indices. */
export async function mixFor(
  receiver: Omit<PlaybackReceiver, "folder">,
  drySounds: Iterable<[number, SignalStream]>,
  channelCount: number,
): Promise<SignalStream> {
  const fixed: ConvolutionSource[] = [];
  const streams: SignalStream[] = [];
  for (const [index, dry] of drySounds) {
    const moving = await receiver.moving?.(index, dry);
    const responses = moving ? [] : await receiver.responses(index);
    if (moving) streams.push(moving);
    else fixed.push({ dry, routes: responses.map((response, output) => ({ input: 0, output, response })) });
  }
  return sumStreams(fixed.length > 0 ? [mixConvolutions(fixed, channelCount), ...streams] : streams);
}

/** Far enough inside the range of a float that no sum in a convolution overflows. */
const MAX_DRY_PEAK = 1e20;

function levelNotes({ peak }: SpooledStream, { path, name = path }: Recording): string[] {
  if (peak > MAX_DRY_PEAK) throw new InputError(`${name}: it is too loud to compute with. Lower its gainDb.`);
  return peak === 0 ? [`${name}: the source is silent. Check the recording, and that its channels do not cancel.`] : [];
}

/** In hundredths of a decibel, so that the figure recorded is short and is exactly the one used. */
function gainForPeak(peak: number): number {
  return peak === 0 ? 0 : Math.floor(100 * (PEAK_DBFS - 20 * Math.log10(peak))) / 100;
}

/** Spools lie beside the result: the system's temporary folder may be small, or be memory. */
async function withSpoolFolder<Result>(parent: string, work: (folder: string) => Promise<Result>): Promise<Result> {
  await mkdir(parent, { recursive: true });
  const folder = await mkdtemp(join(parent, ".mixing-"));
  const forget = removeOnExit(folder);
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
    forget();
  }
}

/** Wraps each of `streamCount` streams in turn, to report how far the work has come and to stop when asked. */
function progressWatcher(streamCount: number, options: PlaybackOptions): (stream: SignalStream) => SignalStream {
  let streamsDone = 0;
  return (stream) => ({
    ...stream,
    async *blocks(): AsyncIterable<Block> {
      let framesDone = 0;
      for await (const block of stream.blocks()) {
        options.signal?.throwIfAborted();
        framesDone += block[0].length;
        options.onProgress?.((streamsDone + framesDone / stream.frameCount) / streamCount);
        yield block;
      }
      streamsDone++;
    },
  });
}
