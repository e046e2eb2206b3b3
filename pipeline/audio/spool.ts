import { open } from "node:fs/promises";
import { framesBetween, peakOf } from "../../render/signal/signal.ts";
import { BLOCK_FRAMES, type Block, paddedBlocks, type SignalStream } from "../../render/signal/stream.ts";
import { BlockFile } from "./block-file.ts";

/** A stream that has been worked out once and kept on disk, so that its peak is known and reading it again is cheap. */
export interface Spool extends Omit<SignalStream, "blocks"> {
  path: string;
  peak: number;
}

/** The file holds the blocks' floats as they lie in memory, one channel after another, which needs no converting. */
export async function spoolStream(stream: SignalStream, path: string): Promise<Spool> {
  const { sampleRateHz, channelCount, frameCount } = stream;
  const file = new BlockFile(path);
  let peak = 0;
  try {
    let start = 0;
    for await (const block of paddedBlocks(stream, BLOCK_FRAMES)) {
      if (start >= frameCount) break;
      peak = Math.max(peak, peakOf(block));
      await file.append(blockBytes(channelCount), ({ buffer }) => {
        for (const [channel, samples] of channelsIn(buffer, channelCount).entries()) samples.set(block[channel]);
      });
      start += BLOCK_FRAMES;
    }
  } finally {
    await file.close();
  }
  return { sampleRateHz, channelCount, frameCount, path, peak };
}

export function openSpool(spool: Spool): SignalStream {
  return { ...spool, blocks: () => readSpool(spool.path, spool.channelCount, spool.frameCount) };
}

async function* readSpool(path: string, channelCount: number, frameCount: number): AsyncIterable<Block> {
  const bytes = new Uint8Array(blockBytes(channelCount));
  const channels = channelsIn(bytes.buffer, channelCount);
  const file = await open(path);
  try {
    for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
      const { bytesRead } = await file.read(bytes);
      if (bytesRead < bytes.length) throw new Error(`The spool file ${path} ends early.`);
      yield framesBetween(channels, 0, frameCount - start);
    }
  } finally {
    await file.close();
  }
}

function blockBytes(channelCount: number): number {
  return channelCount * BLOCK_FRAMES * Float32Array.BYTES_PER_ELEMENT;
}

function channelsIn(buffer: ArrayBuffer, channelCount: number): Block {
  return Array.from(
    { length: channelCount },
    (_, channel) => new Float32Array(buffer, blockBytes(channel), BLOCK_FRAMES),
  );
}
