import { BAND_COUNT, mapBands } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../../acoustics/direction-cells.ts";
import { stepAt } from "../../../acoustics/parameters/echogram.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import type { Random } from "../../../base/random.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { type Envelope, sparseness } from "./envelope.ts";
import type { Subband } from "./subbands.ts";

const QUARTERS = 4;

/** The directions that noise comes from, in the room frame: the middle of each quarter of each cell. */
export function noiseDirections(): Vector3[] {
  return Array.from({ length: DIRECTION_CELL_COUNT * QUARTERS }, (_, index) =>
    directionInCell(index >> 2, index & 2 ? 0.75 : 0.25, index & 1 ? 0.75 : 0.25),
  );
}

/** In the far tail a frame holds few rays, so up to this share of its directions is carried over from the last. */
const MAX_CARRY = 0.8;

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** For each pulse of each subband, an index into `noiseDirections()`, drawn as the field's energy is spread. */
export function drawDirections(
  field: SoundField,
  envelope: Envelope,
  subbands: readonly Subband[],
  random: Random,
): Uint16Array[] {
  const { startSeconds, binSeconds } = field.histogram;
  const frameStarts = Array.from(field.directions.frameEdgeBins.slice(0, -1), (bin) => startSeconds + bin * binSeconds);
  const sharesByBand = mapBands((band) => cumulativeShares(field, envelope, frameStarts, band));
  return subbands.map(({ band, fft, pulseSpacingSeconds }) => {
    const frames = sharesByBand[Math.min(band, BAND_COUNT - 1)];
    const directions = new Uint16Array(fft.size);
    // Steps of the golden ratio give every cell its share far sooner than chance would.
    let draw = random();
    for (let pulse = 0, frame = 0, quarters = 0; pulse < directions.length; pulse++, quarters >>>= 2) {
      while (frame + 1 < frames.length && frameStarts[frame + 1] <= pulse * pulseSpacingSeconds) frame++;
      if (pulse % 16 === 0) quarters = (random() * 2 ** 32) | 0;
      draw += draw < 1 - GOLDEN_FRACTION ? GOLDEN_FRACTION : GOLDEN_FRACTION - 1;
      directions[pulse] = QUARTERS * stepAt(frames[frame], draw) + (quarters & 3);
    }
    return directions;
  });
}

/** For each frame, the share of the band's energy in the cells before each cell. Without frames, all are alike. */
function cumulativeShares(field: SoundField, envelope: Envelope, frameStarts: number[], band: number): Float64Array[] {
  const shares = new Float64Array(DIRECTION_CELL_COUNT).fill(1 / DIRECTION_CELL_COUNT);
  if (frameStarts.length === 0) return [sumsBefore(shares)];
  const { energy } = field.directions;
  return frameStarts.map((startSeconds, frame) => {
    const first = frame * DIRECTION_CELL_COUNT * BAND_COUNT + band;
    let total = 0;
    for (let cell = 0; cell < DIRECTION_CELL_COUNT; cell++) total += energy[first + cell * BAND_COUNT];
    const carry = MAX_CARRY * sparseness(envelope.energyAfter(band, startSeconds) / envelope.energyAfter(band, 0));
    for (let cell = 0; cell < DIRECTION_CELL_COUNT && total > 0; cell++) {
      shares[cell] = carry * shares[cell] + ((1 - carry) * energy[first + cell * BAND_COUNT]) / total;
    }
    return sumsBefore(shares);
  });
}

function sumsBefore(shares: Float64Array): Float64Array {
  const sums = new Float64Array(shares.length);
  for (let cell = 1; cell < shares.length; cell++) sums[cell] = sums[cell - 1] + shares[cell - 1];
  return sums;
}
