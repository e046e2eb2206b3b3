import { readSync } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { InputError } from "../../base/input-error.ts";
import { framesBetween, silentChannels } from "../../render/signal/signal.ts";
import { BLOCK_FRAMES, type Block, collectStream, type SignalStream } from "../../render/signal/stream.ts";
import { readAiffHeader } from "../../render/sound-formats/aiff.ts";
import { identifySound } from "../../render/sound-formats/identify.ts";
import { decodeFrames, type WavSignal } from "../../render/wav/decode.ts";
import { type ByteSource, readWavHeader, type WavLayout } from "../../render/wav/read-header.ts";
import { explainFileError } from "../files/file-errors.ts";

/** A sound file as a stream, with the loudspeaker bits that it declares, if any. */
export interface WavStream extends SignalStream {
  channelMask: number | undefined;
  isFuma?: boolean;
}

/** The most that is read whole: 1 GB of floats, such as 36 channels of 150 s at 48 kHz. */
const MAX_WHOLE_SAMPLES = 2 ** 28;

/** Checks a WAV, AIFF, FLAC, MP3 or Ogg file. It is open only while its blocks are read, so there is nothing to close. */
export async function openWav(path: string): Promise<WavStream> {
  try {
    const { format, start } = await readParts(path, identifySound);
    if (format !== "wav" && format !== "aiff") {
      const { openCompressed } = await import("./read-compressed.ts");
      return { ...(await openCompressed(path, format, start)), channelMask: undefined };
    }
    const layout = await readParts(path, format === "wav" ? readWavHeader : readAiffHeader);
    const { sampleRateHz, channelCount, frameCount, channelMask, isFuma } = layout;
    return { sampleRateHz, channelCount, frameCount, channelMask, isFuma, blocks: () => readBlocks(path, layout) };
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** Reads a whole file into memory. `openWav` suits recordings of any length. */
export async function readWav(path: string): Promise<WavSignal> {
  const stream = await openWav(path);
  const sampleCount = stream.frameCount * stream.channelCount;
  if (sampleCount > MAX_WHOLE_SAMPLES) {
    throw new InputError(
      `${path}: it holds ${sampleCount} samples, over the limit of ${MAX_WHOLE_SAMPLES} for a file that is read ` +
        "whole, as a response is. Check that it is the right file, or shorten it.",
    );
  }
  return { ...(await collectStream(stream)), channelMask: stream.channelMask };
}

async function readParts<Result>(path: string, use: (file: ByteSource) => Result): Promise<Result> {
  const status = await stat(path);
  if (!status.isFile()) {
    const cause = status.isDirectory() ? "it is a folder" : "it is a pipe or a device";
    throw new InputError(`${path}: ${cause}. Name a sound file.`);
  }
  const file = await open(path);
  try {
    const read = (offset: number, byteCount: number): Uint8Array => {
      const bytes = new Uint8Array(byteCount);
      return bytes.subarray(0, readSync(file.fd, bytes, 0, byteCount, offset));
    };
    return use({ name: path, byteCount: status.size, read });
  } finally {
    await file.close();
  }
}

async function* readBlocks(path: string, layout: WavLayout): AsyncIterable<Block> {
  const { channelCount, frameCount, bytesPerFrame, dataOffset } = layout;
  const buffers = silentChannels(channelCount, Math.min(frameCount, BLOCK_FRAMES));
  const bytes = new Uint8Array(buffers[0].length * bytesPerFrame);
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    for (let startFrame = 0; startFrame < frameCount; startFrame += BLOCK_FRAMES) {
      const block = framesBetween(buffers, 0, frameCount - startFrame);
      const byteCount = block[0].length * bytesPerFrame;
      const { bytesRead } = await file.read(bytes, 0, byteCount, dataOffset + startFrame * bytesPerFrame);
      if (bytesRead < byteCount) throw new InputError(`${path}: it was cut short while being read. Run again.`);
      decodeFrames(bytes, layout, block, { name: path, startFrame });
      yield block;
    }
  } catch (error) {
    throw explainFileError(error, path);
  } finally {
    await file?.close();
  }
}
