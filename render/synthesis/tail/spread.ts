import { BAND_COUNT } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT } from "../../../acoustics/direction-cells.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";

const FRAME_LENGTH = DIRECTION_CELL_COUNT * BAND_COUNT;

/** A cell of one frame holds few rays, so the frames within this share of the delay are pooled. */
const POOLED_SHARE = 0.25;

/**
 * Gives the amplitude from each cell within `reachSeconds` of a time, indexed `cell * BAND_COUNT + band`. Its mean
 * square over the cells is 1. The array is lent.
 */
export function spreadOf(
  { histogram, directions }: SoundField,
  reachSeconds: number,
): (seconds: number) => Float32Array {
  const { frameEdgeBins, energy } = directions;
  const amplitudes = new Float32Array(FRAME_LENGTH);
  let pooled = "";
  return (seconds) => {
    const bin = (seconds - histogram.startSeconds) / histogram.binSeconds;
    const reach = reachSeconds / histogram.binSeconds + POOLED_SHARE * Math.max(0, bin);
    const first = frameEdgeBins.findLastIndex((edge) => edge <= Math.max(0, bin - reach));
    const last = frameEdgeBins.findLastIndex((edge) => edge <= bin + reach);
    if (pooled !== `${first} ${last}`)
      pool(energy.subarray(first * FRAME_LENGTH, (last + 1) * FRAME_LENGTH), amplitudes);
    pooled = `${first} ${last}`;
    return amplitudes;
  };
}

/** Where the frames hold nothing, all cells are alike. */
function pool(frames: Float32Array, amplitudes: Float32Array): void {
  const sums = new Float64Array(FRAME_LENGTH);
  for (let start = 0; start < frames.length; start += FRAME_LENGTH) {
    for (let at = 0; at < FRAME_LENGTH; at++) sums[at] += frames[start + at];
  }
  for (let band = 0; band < BAND_COUNT; band++) {
    let mean = 0;
    for (let at = band; at < FRAME_LENGTH; at += BAND_COUNT) mean += sums[at] / DIRECTION_CELL_COUNT;
    for (let at = band; at < FRAME_LENGTH; at += BAND_COUNT) amplitudes[at] = mean > 0 ? Math.sqrt(sums[at] / mean) : 1;
  }
}
