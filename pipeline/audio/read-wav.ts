import { readSync } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { InputError } from "../../base/input-error.ts";
import { framesBetween, silentChannels } from "../../render/signal/signal.ts";
import { BLOCK_FRAMES, type Block, collectStream, type SignalStream } from "../../render/signal/stream.ts";
import { decodeFrames, type WavSignal } from "../../render/wav/decode.ts";
import { readWavHeader, type WavLayout } from "../../render/wav/read-header.ts";
import { explainFileError } from "../files/file-errors.ts";

/** A WAV file as a stream, with the loudspeaker bits that it declares, if any. */
export interface WavStream extends SignalStream {
  channelMask: number | undefined;
}

/** The most that is read whole: 1 GB of floats, such as 36 channels of 150 s at 48 kHz. */
const MAX_WHOLE_SAMPLES = 2 ** 28;

/** Reads and checks a file's header. The file is open only while its blocks are read, so there is nothing to close. */
export async function openWav(path: string): Promise<WavStream> {
  const layout = await readLayout(path).catch((error: unknown) => {
    throw explainFileError(error, path);
  });
  const { sampleRateHz, channelCount, frameCount, channelMask } = layout;
  return { sampleRateHz, channelCount, frameCount, channelMask, blocks: () => readBlocks(path, layout) };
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

async function readLayout(path: string): Promise<WavLayout> {
  const status = await stat(path);
  if (!status.isFile()) {
    const cause = status.isDirectory() ? "it is a folder" : "it is a pipe or a device";
    throw new InputError(`${path}: ${cause}. Name a WAV file.`);
  }
  const file = await open(path);
  try {
    const read = (offset: number, byteCount: number): Uint8Array => {
      const bytes = new Uint8Array(byteCount);
      return bytes.subarray(0, readSync(file.fd, bytes, 0, byteCount, offset));
    };
    return readWavHeader({ name: path, byteCount: status.size, read });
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
