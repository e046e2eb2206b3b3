import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { type ConvolutionSource, mixConvolutions } from "../../render/signal/convolve.ts";
import { amplitudeOfDecibels } from "../../render/signal/signal.ts";
import { type SignalStream, sumStreams } from "../../render/signal/stream.ts";
import type { BatchRunner } from "../../tracing/scattered/batch.ts";
import { removeOnExit } from "../files/remove-on-exit.ts";
import { shareTasks, type Task } from "../threads/errands.ts";
import {
  ENCODE_ERRAND,
  type EncodeOrder,
  encodeSpools,
  MIX_ERRAND,
  type MixOrder,
  mixToSpool,
} from "./playback-errands.ts";
import { Progress } from "./progress.ts";
import { openRecording, type Recording } from "./recording.ts";
import { openSpool, type Spool, spoolStream } from "./spool.ts";
import type { WavTarget } from "./write-wav.ts";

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
  /** By source: the same as WAV files, with which any thread can mix them. Not for a receiver that hears movement. */
  responsePaths?: readonly string[];
  /** In place of the responses, what is heard of a source if it or the receiver moves. */
  moving?(sourceIndex: number, dry: SignalStream): Promise<SignalStream> | undefined;
}

export interface PlaybackOptions {
  /** It changes no byte. */
  runner?: BatchRunner;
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
/** Less than this is done before a worker has warmed up. */
const MIN_SHARED_SAMPLES = 2 ** 20;
/** Of the time, for the progress bar. The rest is encoding. */
const [DRY_SHARE, MIX_SHARE] = [0.125, 0.5];

/**
 * Writes `playback.wav` and `speakers/` for every receiver, under one gain that puts the loudest sample at −1 dBFS.
 * That sample is known only at the end, so the mixes wait on disk as floats, which is faster than convolving twice.
 */
export async function renderPlayback(job: PlaybackJob, options: PlaybackOptions = {}): Promise<Playback> {
  const { recordings, receivers } = job;
  if (!recordings.some(Boolean) || receivers.length === 0) return { gainDb: undefined, notes: [] };
  const progress = new Progress(options);

  return withSpoolFolder(receivers[0].folder, async (spoolFolder) => {
    const notes: string[] = [];
    const drySounds = new Map<number, Spool>();
    const watchDry = progress.begin(DRY_SHARE, recordings.filter(Boolean).length);
    for (const [index, recording] of recordings.entries()) {
      if (!recording) continue;
      const opened = await openRecording(recording, job.sampleRateHz);
      const dry = await spoolStream(watchDry(opened.stream), join(spoolFolder, `source-${index}`));
      notes.push(...opened.notes, ...levelNotes(dry, recording));
      drySounds.set(index, dry);
    }

    const frameCount = Math.max(...[...drySounds.values()].map((dry) => dry.frameCount));
    const isLong = frameCount * job.channelNames.length * receivers.length >= MIN_SHARED_SAMPLES;
    const mixing = { job, spoolFolder, progress, runner: isLong ? options.runner : undefined };
    const mixes = await mixAll(mixing, drySounds);
    const gainDb = gainForPeak(mixes.flat().reduce((peak, mix) => Math.max(peak, mix.peak), 0));
    await encodeAll(mixing, mixes, amplitudeOfDecibels(gainDb));
    return { gainDb, notes: [...new Set(notes)] };
  });
}

interface Mixing {
  job: PlaybackJob;
  spoolFolder: string;
  progress: Progress;
  runner: BatchRunner | undefined;
}

/** Each receiver's mix. Where there are few, each is made in parts of some channels, so that no thread is idle. */
async function mixAll(
  { job, spoolFolder, progress, runner }: Mixing,
  drySounds: Map<number, Spool>,
): Promise<Spool[][]> {
  const channelCount = job.channelNames.length;
  const spareThreads = (runner?.threadCount ?? 1) - 1;
  const partCount = Math.min(channelCount, Math.ceil((1 + 3 * spareThreads) / job.receivers.length));
  const edgeOf = (part: number): number => Math.round((part * channelCount) / partCount);
  const byReceiver = job.receivers.map((receiver, index): Task<MixOrder, Spool>[] => {
    const spoolPath = join(spoolFolder, `receiver-${index}`);
    const paths = spareThreads > 0 ? receiver.responsePaths : undefined;
    if (!paths) {
      const streams = [...drySounds].map(([source, dry]): [number, SignalStream] => [source, openSpool(dry)]);
      return [{ here: async () => spoolStream(watch(await mixFor(receiver, streams, channelCount)), spoolPath) }];
    }
    return Array.from({ length: partCount }, (_, part) => {
      const order = {
        sources: [...drySounds].map(([source, dry]) => ({ dry, responsePath: paths[source] })),
        firstChannel: edgeOf(part),
        channelCount: edgeOf(part + 1) - edgeOf(part),
        spoolPath: `${spoolPath}-${part}`,
      };
      return { order, here: () => mixToSpool(order, watch) };
    });
  });
  const watch = progress.begin(MIX_SHARE, byReceiver.flat().length);
  const spools = await shareTasks(runner, MIX_ERRAND, byReceiver.flat(), () => progress.endStream());
  return byReceiver.map((tasks) => spools.splice(0, tasks.length));
}

/** A receiver's spools are deleted once its files are written, which keeps the use of the disk down. */
async function encodeAll({ job, progress, runner }: Mixing, mixes: readonly Spool[][], gain: number): Promise<void> {
  const threadCount = runner?.threadCount ?? 1;
  const turnSize = threadCount > 1 ? 2 * threadCount : 1;
  const orders = job.receivers.map(({ folder }, index): EncodeOrder[] => {
    const [whole, ...speakers] = targetsIn(folder, job);
    const groups = threadCount > 1 && speakers.length > 0 ? [[whole], speakers] : [[whole, ...speakers]];
    return groups.map((targets) => ({ spools: mixes[index], targets, gain }));
  });
  const watch = progress.begin(1 - DRY_SHARE - MIX_SHARE, orders.flat().length);
  for (const { folder } of job.receivers) {
    await mkdir(job.speakerFiles ? join(folder, "speakers") : folder, { recursive: true });
  }
  for (let first = 0; first < orders.length; first += turnSize) {
    const turn = orders.slice(first, first + turnSize).flat();
    const tasks = turn.map((order) => ({ order, here: () => encodeSpools(order, watch) }));
    await shareTasks(runner, ENCODE_ERRAND, tasks, () => progress.endStream());
    for (const { path } of mixes.slice(first, first + turnSize).flat()) await rm(path);
  }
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

function levelNotes({ peak }: Spool, { path, name = path }: Recording): string[] {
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
