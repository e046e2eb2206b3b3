import type { Vector3 } from "../../base/vector.ts";
import type { EarPair, Head } from "../binaural/head.ts";

/**
 * Interaural polar coordinates: from the left ear to the right, and round the axis through them. An ear's delay
 * changes with the first, so its steps are fine enough for neighbours to be mixed without a comb.
 */
const LATERAL_STEPS = 90;
const POLAR_STEPS = 36;

/** A head as plain data, which can be sent to another thread and read without allocating. */
export interface HeadGrid {
  tapCount: number;
  latencySamples: number;
  /** Indexed `((lateral * POLAR_STEPS + polar) * 2 + ear) * tapCount + tap`. */
  taps: Float32Array;
}

const grids = new WeakMap<Head, HeadGrid>();

export function headGridOf(head: Head): HeadGrid {
  const grid = grids.get(head) ?? sampleHead(head);
  grids.set(head, grid);
  return grid;
}

/** The head that a grid stands for. It answers with the nearest direction, since mixing would dull the treble a little. */
export function headOfGrid(grid: HeadGrid): Head {
  const { tapCount, latencySamples, taps } = grid;
  const responsesFrom = (direction: Vector3): EarPair => {
    const [row, column] = [lateralPlace(direction), polarPlace(direction)].map(Math.round);
    const at = (row * POLAR_STEPS + (column % POLAR_STEPS)) * 2 * tapCount;
    return [taps.subarray(at, at + tapCount), taps.subarray(at + tapCount, at + 2 * tapCount)];
  };
  const head: Head = { tapCount, latencySamples, responsesFrom };
  grids.set(head, grid);
  return head;
}

function sampleHead({ tapCount, latencySamples, responsesFrom }: Head): HeadGrid {
  const taps = new Float32Array((LATERAL_STEPS + 1) * POLAR_STEPS * 2 * tapCount);
  for (let lateral = 0, at = 0; lateral <= LATERAL_STEPS; lateral++) {
    const fromLeft = (Math.PI * lateral) / LATERAL_STEPS;
    for (let polar = 0; polar < POLAR_STEPS; polar++, at += 2 * tapCount) {
      const round = (2 * Math.PI * polar) / POLAR_STEPS;
      const radius = Math.sin(fromLeft);
      const [left, right] = responsesFrom([radius * Math.cos(round), Math.cos(fromLeft), radius * Math.sin(round)]);
      taps.set(left, at);
      taps.set(right, at + tapCount);
    }
  }
  return { tapCount, latencySamples, taps };
}

/** In steps. */
function lateralPlace(position: ArrayLike<number>): number {
  return (LATERAL_STEPS * Math.atan2(Math.sqrt(position[0] ** 2 + position[2] ** 2), position[1])) / Math.PI;
}

/** In steps, and a whole turn more, so that it is positive. */
function polarPlace(position: ArrayLike<number>): number {
  return POLAR_STEPS * (1 + Math.atan2(position[2], position[0]) / (2 * Math.PI));
}

/** Writes one ear's response to a sound from a point of the listener frame, mixed from the four nearest. */
export function writeEarResponse(
  { tapCount, taps }: HeadGrid,
  position: Float64Array,
  ear: number,
  output: Float32Array,
  offset: number,
): void {
  const lateral = lateralPlace(position);
  const polar = polarPlace(position);
  const row = Math.min(LATERAL_STEPS - 1, Math.floor(lateral));
  const column = Math.floor(polar);
  const across = lateral - row;
  const round = polar - column;
  const first = ((row * POLAR_STEPS + (column % POLAR_STEPS)) * 2 + ear) * tapCount;
  const second = ((row * POLAR_STEPS + ((column + 1) % POLAR_STEPS)) * 2 + ear) * tapCount;
  const nextRow = POLAR_STEPS * 2 * tapCount;
  for (let tap = 0; tap < tapCount; tap++) {
    const near = (1 - round) * taps[first + tap] + round * taps[second + tap];
    const far = (1 - round) * taps[first + nextRow + tap] + round * taps[second + nextRow + tap];
    output[offset + tap] = near + across * (far - near);
  }
}
