import { BAND_COUNT, exactCentreHz } from "../../acoustics/bands.ts";
import { GAIN_COUNT, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import type { Vector3 } from "../../base/vector.ts";
import { loadPffft } from "../signal/pffft.ts";
import { airLossesPerSecond, type Listener, speedOfSound } from "../synthesis/listener.ts";
import type { Output } from "../synthesis/output.ts";
import { FOLLOWED_SECONDS } from "./followed-paths.ts";
import { type HeadGrid, headGridOf } from "./head-grid.ts";
import { partitionFramesAt, partitionSpectra } from "./input-history.ts";
import { octaveFilters } from "./octave-filters.ts";
import { TAP_COUNT } from "./octave-lines.ts";
import type { Propagation } from "./voice.ts";

/** All that a `MovingRenderer` is made from. For headphones it is plain data, which another thread can be sent. */
export interface RendererSettings {
  channelCount: number;
  blockFrames: number;
  partitionFrames: number;
  /** How many partitions of the input are kept. */
  depth: number;
  /** As `partitionSpectra`. */
  octaveFilters: Float32Array[];
  propagation: Propagation;
  target: HeadGrid | ((position: Vector3) => number[]);
}

/** What the renderer must have room for. */
export interface Reach {
  /** From the source to the listener. */
  farthestMetres: number;
  responseSeconds: number;
}

/** Each path's delay, gain and direction are worked out this often, and change evenly in between. */
const BLOCK_SECONDS = 0.005;

export async function rendererSettings(output: Output, listener: Listener, reach: Reach): Promise<RendererSettings> {
  const { sampleRateHz } = output;
  const blockFrames = 2 ** Math.round(Math.log2(BLOCK_SECONDS * sampleRateHz));
  const partitionFrames = partitionFramesAt(sampleRateHz);
  const latencyFrames = output.kind === "binaural" ? output.head.latencySamples : 0;
  // The lines run this far ahead of a partition's delay, so that a path of no length can still be read.
  const marginFrames = Math.ceil(latencyFrames) + TAP_COUNT;
  const filters = await octaveFilters(sampleRateHz, partitionFrames, partitionFrames - marginFrames);
  const pffft = await loadPffft();
  const speed = speedOfSound(listener);
  const topHertz = [exactCentreHz(BAND_COUNT - 1), GAIN_FREQUENCIES_HZ[GAIN_COUNT - 1]];
  const [lastBandLoss, topLoss] = airLossesPerSecond(listener, topHertz);
  return {
    channelCount: output.channelNames.length,
    blockFrames,
    partitionFrames,
    depth: Math.ceil((reach.responseSeconds * sampleRateHz) / partitionFrames) + 4,
    octaveFilters: filters.map((taps) => partitionSpectra(pffft, taps, partitionFrames)),
    propagation: {
      framesPerMetre: sampleRateHz / speed,
      offsetFrames: marginFrames - latencyFrames,
      longestDelayFrames: (reach.farthestMetres / speed + 2 * FOLLOWED_SECONDS) * sampleRateHz,
      maxStepFrames: 0.9 * blockFrames,
      topLossPerMetre: (topLoss - lastBandLoss) / 2 / speed,
    },
    target: output.kind === "binaural" ? headGridOf(output.head) : output.gains,
  };
}
