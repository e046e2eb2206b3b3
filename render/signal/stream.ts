import { framesBetween, type Signal, silentChannels } from "./signal.ts";

/** A stretch of sound: one array a channel, equally long. */
export type Block = Float32Array[];

/** Sound that is made a block at a time, so that memory does not grow with its length. */
export interface SignalStream {
  sampleRateHz: number;
  channelCount: number;
  frameCount: number;
  /** Starts from the beginning on every call. A block is only lent: it is read-only, and the next one overwrites it. */
  blocks(): AsyncIterable<Block>;
}

/** The usual length of a block: long enough to hide the cost of awaiting it, and short enough to stay in the cache. */
export const BLOCK_FRAMES = 16_384;

export function streamOf(sound: Signal | SignalStream): SignalStream {
  if ("blocks" in sound) return sound;
  const { sampleRateHz, channels } = sound;
  const frameCount = channels[0].length;
  return {
    sampleRateHz,
    channelCount: channels.length,
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
        yield framesBetween(channels, start, start + BLOCK_FRAMES);
      }
    },
  };
}

/** The whole of a stream, in memory. */
export async function collectStream(stream: SignalStream): Promise<Signal> {
  const channels = silentChannels(stream.channelCount, stream.frameCount);
  let start = 0;
  for await (const block of stream.blocks()) {
    for (const [channel, samples] of block.entries()) channels[channel].set(samples, start);
    start += block[0].length;
  }
  return { sampleRateHz: stream.sampleRateHz, channels };
}

/** The stream in blocks of exactly `blockFrames`, without end: silence follows the sound. */
export async function* paddedBlocks(stream: SignalStream, blockFrames: number): AsyncGenerator<Block> {
  const output = silentChannels(stream.channelCount, blockFrames);
  let filled = 0;
  for await (const block of stream.blocks()) {
    for (let start = 0; start < block[0].length; ) {
      const end = Math.min(block[0].length, start + blockFrames - filled);
      for (const [channel, samples] of block.entries()) output[channel].set(samples.subarray(start, end), filled);
      filled = (filled + end - start) % blockFrames;
      start = end;
      if (filled === 0) yield output;
    }
  }
  for (; ; filled = 0) {
    for (const samples of output) samples.fill(0, filled);
    yield output;
  }
}

/** Fills all of `output` from `input`, which is as long. `startFrame` is where in the stream both begin. */
export type BlockProcessor = (input: Block, output: Block, startFrame: number) => void;

/**
 * A stream made from another, frame for frame. `createProcessor` is called afresh for each reading, so the processor
 * may keep state. A `frameCount` past the end of the input feeds it silence, and a shorter one cuts it.
 */
export function processStream(
  input: SignalStream,
  shape: { channelCount?: number; frameCount?: number },
  createProcessor: () => BlockProcessor,
): SignalStream {
  const { channelCount = input.channelCount, frameCount = input.frameCount } = shape;
  return {
    sampleRateHz: input.sampleRateHz,
    channelCount,
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      const processBlock = createProcessor();
      const buffers = silentChannels(channelCount, BLOCK_FRAMES);
      let start = 0;
      for await (const block of paddedBlocks(input, BLOCK_FRAMES)) {
        const output = framesBetween(buffers, 0, frameCount - start);
        processBlock(framesBetween(block, 0, frameCount - start), output, start);
        yield output;
        start += BLOCK_FRAMES;
        if (start >= frameCount) return;
      }
    },
  };
}

/** Each output channel is a weighted sum of the input's: `weights[output][input]`. */
export function mixStream(input: SignalStream, weights: readonly (readonly number[])[]): SignalStream {
  return processStream(input, { channelCount: weights.length }, () => (block, output) => {
    for (const [channel, sum] of output.entries()) {
      sum.fill(0);
      for (const [from, weight] of weights[channel].entries()) if (weight !== 0) addScaled(sum, block[from], weight);
    }
  });
}

/** The sum of streams of one rate and as many channels, until the last has ended. */
export function sumStreams(streams: readonly SignalStream[]): SignalStream {
  if (streams.length === 1) return streams[0];
  const frameCount = Math.max(...streams.map((stream) => stream.frameCount));
  return {
    ...streams[0],
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      const readers = streams.map((stream) => paddedBlocks(stream, BLOCK_FRAMES));
      const sums = silentChannels(streams[0].channelCount, BLOCK_FRAMES);
      try {
        for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
          for (const sum of sums) sum.fill(0);
          for (const reader of readers) {
            const block: Block = (await reader.next()).value;
            for (const [channel, sum] of sums.entries()) addScaled(sum, block[channel], 1);
          }
          yield framesBetween(sums, 0, frameCount - start);
        }
      } finally {
        for (const reader of readers) await reader.return(undefined);
      }
    },
  };
}

export function addScaled(sum: Float32Array, samples: Float32Array, weight: number): void {
  for (let frame = 0; frame < sum.length; frame++) sum[frame] += weight * samples[frame];
}

/** The channels of equally long streams, one stream's after another's. Their blocks must be equally long too. */
export function stackStreams(streams: readonly SignalStream[]): SignalStream {
  return {
    ...streams[0],
    channelCount: streams.reduce((count, { channelCount }) => count + channelCount, 0),
    async *blocks(): AsyncIterable<Block> {
      const readers = streams.map((stream) => stream.blocks()[Symbol.asyncIterator]());
      try {
        for (;;) {
          const parts = await Promise.all(readers.map((reader) => reader.next()));
          if (parts.some(({ done }) => done)) return;
          yield parts.flatMap(({ value }) => value);
        }
      } finally {
        for (const reader of readers) await reader.return?.();
      }
    },
  };
}

/** The mean of the channels, times `gain`. */
export function mixToMono(input: SignalStream, gain = 1): SignalStream {
  if (input.channelCount === 1 && gain === 1) return input;
  return mixStream(input, [new Array(input.channelCount).fill(gain / input.channelCount)]);
}

/** The stream after `delayFrames` of silence. */
export function delayStream(input: SignalStream, delayFrames: number): SignalStream {
  if (delayFrames === 0) return input;
  return {
    ...input,
    frameCount: input.frameCount + delayFrames,
    async *blocks(): AsyncIterable<Block> {
      const silence = silentChannels(input.channelCount, BLOCK_FRAMES);
      for (let left = delayFrames; left > 0; left -= BLOCK_FRAMES) yield framesBetween(silence, 0, left);
      yield* input.blocks();
    },
  };
}

/** The `frameCount` frames from `startFrame` on, which must be there. */
export function trimStream(input: SignalStream, startFrame: number, frameCount: number): SignalStream {
  return {
    ...input,
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      let position = -startFrame;
      for await (const block of input.blocks()) {
        const kept = framesBetween(block, Math.max(0, -position), frameCount - position);
        if (kept[0].length > 0) yield kept;
        position += block[0].length;
        if (position >= frameCount) return;
      }
    },
  };
}
