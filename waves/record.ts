import type { Frames } from "../acoustics/bass/spectrum.ts";
import type { Setup } from "./engine/lay-out.ts";
import { Simulation } from "./engine/simulation.ts";
import type { SharedGrid } from "./engine/stepper.ts";
import { KEPT_FRAMES } from "./scheme.ts";

export interface RecordOptions {
  /** Has other threads call `Stepper.assist`, and gives a way to be rid of them. The result is the same without. */
  recruit?(grid: SharedGrid): () => void;
  signal?: AbortSignal;
  /** Told the share done, which is an estimate if the length is open. */
  onProgress?(fraction: number): void;
}

export interface Duration {
  leastSeconds: number;
  mostSeconds: number;
  /** Between those, it ends when so many of the first channels have died away. */
  watchedChannelCount: number;
}

const FALL_DB = 65;
/** The event loop gets a turn after this many updates, for the sake of an abort or a server's requests. */
const UPDATES_PER_TURN = 5e7;

/** Runs a simulation, and gives all that its channels hear. */
export async function record(setup: Setup, duration: Duration, options: RecordOptions): Promise<Frames> {
  const { grid, channels, stepRateHz, stepsPerFrame } = setup;
  const sampleRateHz = stepRateHz / stepsPerFrame;
  const blocksPerTurn = Math.ceil(UPDATES_PER_TURN / (grid.airNodes.length * stepsPerFrame * KEPT_FRAMES));
  const blocks: Float32Array[] = [];
  const simulation = new Simulation(setup);
  const dismiss = options.recruit?.(simulation.share());
  try {
    for (let done = 0, loudest = 0; done < 1; ) {
      options.signal?.throwIfAborted();
      const block = simulation.advance();
      const seconds = (blocks.push(block) * KEPT_FRAMES) / sampleRateHz;
      const power = fluctuation(block, channels.length, duration.watchedChannelCount);
      loudest = Math.max(loudest, power);
      const fallen = loudest > 0 ? (10 * Math.log10(loudest / power)) / FALL_DB : 1;
      done = Math.max(seconds / duration.mostSeconds, Math.min(seconds / duration.leastSeconds, fallen));
      options.onProgress?.(Math.min(1, done));
      if (blocks.length % blocksPerTurn === 0) await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    simulation.close();
    dismiss?.();
  }
  const samples = new Float32Array(blocks.length * blocks[0].length);
  for (const [index, block] of blocks.entries()) samples.set(block, index * block.length);
  return { samples, channelCount: channels.length, sampleRateHz };
}

/** The summed variance of the first channels. Their mean is left out, since rounding leaves a steady pressure. */
function fluctuation(block: Float32Array, channelCount: number, watchedCount: number): number {
  let total = 0;
  for (let channel = 0; channel < watchedCount; channel++) {
    let samples = 0;
    let squares = 0;
    for (let at = channel; at < block.length; at += channelCount) {
      samples += block[at];
      squares += block[at] ** 2;
    }
    total += Math.max(0, squares - samples ** 2 / KEPT_FRAMES);
  }
  return total;
}

/** Some neighbouring channels. */
export function channelsOf({ samples, channelCount, sampleRateHz }: Frames, first: number, count: number): Frames {
  const frameCount = samples.length / channelCount;
  const taken = new Float32Array(frameCount * count);
  for (let frame = 0; frame < frameCount; frame++) {
    for (let index = 0; index < count; index++)
      taken[frame * count + index] = samples[frame * channelCount + first + index];
  }
  return { samples: taken, channelCount: count, sampleRateHz };
}
