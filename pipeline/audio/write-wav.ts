import { InputError } from "../../base/input-error.ts";
import type { Signal } from "../../render/signal/signal.ts";
import { type Block, type SignalStream, streamOf } from "../../render/signal/stream.ts";
import { encodedLength, encodeFrames } from "../../render/wav/encode.ts";
import type { WavOptions } from "../../render/wav/format.ts";
import { wavEnvelope } from "../../render/wav/write-header.ts";
import { writeWhole } from "../files/write-whole.ts";
import { BlockFile } from "./block-file.ts";

/** Whoever gives one of these names expects that format. */
const OTHER_FORMATS = /\.(aac|aiff?|caf|flac|m4a|mp3|ogg|opus|sofa)$/i;

/** Writes a WAV file, whole or not at all. A stream is written in flat memory. */
export async function writeWav(path: string, sound: Signal | SignalStream, options: WavOptions = {}): Promise<void> {
  if (OTHER_FORMATS.test(path)) {
    throw new InputError(`${path}: only WAV files are written. End the name in .wav, and convert that with ffmpeg.`);
  }
  return writeWhole(path, (draftPath) => writeWavFiles(streamOf(sound), [{ ...options, path: draftPath }]));
}

export interface WavTarget extends WavOptions {
  path: string;
  /** The one channel of the stream that goes to this file. Without it, all do. */
  channel?: number;
}

/** Writes a stream, times `gain`, to several files in one reading. They are written in place: give it drafts. */
export async function writeWavFiles(stream: SignalStream, targets: readonly WavTarget[], gain = 1): Promise<void> {
  const envelopes = targets.map((target) =>
    wavEnvelope({ ...stream, channelMask: undefined, ...target, channelCount: channelCountOf(target, stream) }),
  );
  const files: BlockFile[] = [];
  const appendToEach = async (part: "header" | "trailer"): Promise<void> => {
    for (const [index, { [part]: content }] of envelopes.entries()) {
      await files[index].append(content.length, (bytes) => bytes.set(content));
    }
  };
  try {
    for (const { path } of targets) files.push(new BlockFile(path));
    await appendToEach("header");
    let framesWritten = 0;
    for await (const block of stream.blocks()) {
      for (const [index, target] of targets.entries()) await appendBlock(files[index], target, block, gain);
      framesWritten += block[0].length;
    }
    if (framesWritten !== stream.frameCount) {
      throw new RangeError(`A stream of ${stream.frameCount} frames gave ${framesWritten}.`);
    }
    await appendToEach("trailer");
  } finally {
    await Promise.all(files.map((file) => file.close()));
  }
}

function channelCountOf(target: WavTarget, stream: SignalStream): number {
  return target.channel === undefined ? stream.channelCount : 1;
}

function appendBlock(file: BlockFile, target: WavTarget, block: Block, gain: number): Promise<void> {
  const { format = "float32", channel } = target;
  const channels = channel === undefined ? block : [block[channel]];
  return file.append(encodedLength(channels, format), (bytes) => encodeFrames(channels, format, gain, bytes));
}
