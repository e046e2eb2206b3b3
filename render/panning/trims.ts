import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import { latticeDirection, length } from "../../base/vector.ts";
import { farthestMetres, type Layout, loudspeakersOf } from "../layouts/layout.ts";
import { BLOCK_FRAMES, processStream, type SignalStream } from "../signal/stream.ts";
import type { Panner } from "./panner.ts";

/** What a channel gets after panning, whatever the direction. */
export interface Trim {
  gain: number;
  /** Whole samples, which is within 4 mm at 48 kHz. */
  delaySamples: number;
}

/** Distances that differ by less than this are equal but for rounding. */
const SAME_DISTANCE_METRES = 0.002;
const DIFFUSE_DIRECTION_COUNT = 500;

/** Only the gains that the layout itself states. */
export function statedTrims(layout: Layout): Trim[] {
  return layout.channels.map(({ loudspeaker }) => ({ gain: loudspeaker?.gain ?? 1, delaySamples: 0 }));
}

/**
 * Delays and turns down the nearer loudspeakers, so that all sound equally far from the listener. The gains are in
 * proportion to distance, and scaled so that a diffuse field keeps its energy.
 */
export function distanceTrims(layout: Layout, panner: Panner, sampleRateHz: number): Trim[] {
  const trims = statedTrims(layout);
  const rig = loudspeakersOf(layout).map(({ channel, position }) => ({ channel, metres: length(position) }));
  const reachMetres = farthestMetres(layout);
  if (rig.every(({ metres }) => reachMetres - metres < SAME_DISTANCE_METRES)) return trims;

  let meanSquareMetres = 0;
  for (let index = 0; index < DIFFUSE_DIRECTION_COUNT; index++) {
    const gains = panner.gains(latticeDirection(index, DIFFUSE_DIRECTION_COUNT));
    for (const { channel, metres } of rig) meanSquareMetres += (gains[channel] * metres) ** 2 / DIFFUSE_DIRECTION_COUNT;
  }
  for (const { channel, metres } of rig) {
    trims[channel].gain *= metres / Math.sqrt(meanSquareMetres);
    trims[channel].delaySamples = Math.round(
      (sampleRateHz * (reachMetres - metres)) / LOSSLESS_AIR.speedMetresPerSecond,
    );
  }
  return trims;
}

export function isTrimmed(trims: readonly Trim[]): boolean {
  return trims.some(({ gain, delaySamples }) => gain !== 1 || delaySamples !== 0);
}

/** A stream with each channel's trim. It grows by the longest delay. */
export function applyTrims(input: SignalStream, trims: readonly Trim[]): SignalStream {
  if (!isTrimmed(trims)) return input;
  const frameCount = input.frameCount + Math.max(...trims.map(({ delaySamples }) => delaySamples));
  return processStream(input, { frameCount }, () => {
    const delayLines = trims.map(({ delaySamples }) => new Float32Array(delaySamples + BLOCK_FRAMES));
    return (block, output) => {
      for (const [channel, samples] of output.entries()) {
        const [line, { gain, delaySamples }] = [delayLines[channel], trims[channel]];
        line.copyWithin(0, BLOCK_FRAMES).set(block[channel], delaySamples);
        for (let frame = 0; frame < samples.length; frame++) samples[frame] = gain * line[frame];
      }
    };
  });
}
