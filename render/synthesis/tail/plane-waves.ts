import { BAND_COUNT } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../../acoustics/direction-cells.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { clamp } from "../../../base/clamp.ts";
import { seededRandom } from "../../../base/random.ts";
import { dot, type Vector3 } from "../../../base/vector.ts";
import { type Listener, speedOfSound } from "../listener.ts";
import { placeAmongBands } from "./colour.ts";

const QUARTERS = 4;

/** In the room frame: one in each quarter of each cell, off any grid, along which far points would cohere. */
export const WAVE_DIRECTIONS: readonly Vector3[] = (() => {
  const random = seededRandom(0);
  return Array.from({ length: QUARTERS * DIRECTION_CELL_COUNT }, (_, index) =>
    directionInCell(index >> 2, (((index >> 1) & 1) + random()) / 2, ((index & 1) + random()) / 2),
  );
})();

/** The waves from one direction draw this many lots, by which they are shared among loudspeakers. */
export const LOT_COUNT = 16;

/**
 * A bin's waves are equally strong, and it is their interference that makes it Gaussian. So far seats differ in where
 * their peaks and dips lie, as they would not if the amplitudes were drawn. An octave of bass has few bins, so each
 * of those gets more waves.
 */
const WAVES_PER_BIN = { least: 2, most: 12, timesHertz: 8000 };

/** A phase is one of 2¹⁰. */
const STEP_BITS = 10;
const STEP_COUNT = 2 ** STEP_BITS;
const COSINES = new Float32Array(STEP_COUNT).map((_, step) => Math.cos((2 * Math.PI * step) / STEP_COUNT));
const SINES = new Float32Array(STEP_COUNT).map((_, step) => Math.sin((2 * Math.PI * step) / STEP_COUNT));

/**
 * The plane waves of one short frame, lowest first. The seed and the frame's number alone give each its phase, its
 * direction of arrival u and its direction of departure v. From a source at s to a receiver at r its phase turns by
 * k·(u·r + v·s), so all positions hear one field, and two that are d apart cohere as sin(kd)/kd.
 */
export class PlaneWaves {
  count = 0;
  readonly bins: Uint16Array;
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  /** An index into `WAVE_DIRECTIONS`, and that times `LOT_COUNT` plus the wave's lot. */
  readonly directions: Uint16Array;
  readonly lots: Uint16Array;
  private readonly bands: Uint8Array;
  private readonly scales: Float32Array;
  /** For each direction, the first bin's phase in 2⁻³² turns. Whole turns overflow, however far off the model lies. */
  private readonly arrivalPhases: Int32Array;
  private readonly departurePhases: Int32Array;
  private readonly seed: number;

  /** With the colour and the spread at 1, the waves' unscaled inverse transform is white noise of unit variance. */
  constructor(field: SoundField, frequenciesHz: readonly number[], listener: Listener) {
    const { least, most, timesHertz } = WAVES_PER_BIN;
    const counts = frequenciesHz.map((hertz) => clamp(Math.round(timesHertz / hertz), least, most));
    const bins = counts.flatMap((count, bin) => new Array<number>(count).fill(bin));
    this.bins = Uint16Array.from(bins);
    this.bands = Uint8Array.from(bins, (bin) => Math.round(placeAmongBands(frequenciesHz[bin])));
    // At 0 Hz only the real part sounds.
    this.scales = Float32Array.from(bins, (bin) => Math.sqrt((bin > 0 ? 0.5 : 1) / (counts.length * counts[bin])));
    [this.real, this.imaginary] = [new Float32Array(bins.length), new Float32Array(bins.length)];
    [this.directions, this.lots] = [new Uint16Array(bins.length), new Uint16Array(bins.length)];
    const turnsPerMetre = frequenciesHz[1] / speedOfSound(listener);
    const phasesAt = (position: Vector3): Int32Array =>
      Int32Array.from(WAVE_DIRECTIONS, (direction) => ((turnsPerMetre * dot(direction, position)) % 1) * 2 ** 32);
    this.arrivalPhases = phasesAt(field.receiverPosition);
    this.departurePhases = phasesAt(field.sourcePosition);
    this.seed = listener.seed;
  }

  /** Draws a frame's waves, weighted by the amplitude of their bin and by that of the cell that they come from. */
  draw(frame: number, colour: Float32Array, spread: Float32Array): void {
    const { bins, bands, scales, real, imaginary, directions, lots, arrivalPhases, departurePhases } = this;
    const random = seededRandom(this.seed, frame);
    const directionCount = arrivalPhases.length;
    let wave = 0;
    for (; wave < bins.length && bins[wave] < colour.length; wave++) {
      // One random number is enough for all, digit by digit.
      const first = random() * directionCount;
      const arrival = first | 0;
      const second = (first - arrival) * directionCount;
      const departure = second | 0;
      const rest = ((second - departure) * LOT_COUNT * STEP_COUNT) | 0;
      const turned = Math.imul(bins[wave], arrivalPhases[arrival] + departurePhases[departure]);
      const phase = ((turned >>> (32 - STEP_BITS)) + rest) & (STEP_COUNT - 1);
      const amplitude = scales[wave] * colour[bins[wave]] * spread[(arrival >> 2) * BAND_COUNT + bands[wave]];
      real[wave] = amplitude * COSINES[phase];
      imaginary[wave] = amplitude * SINES[phase];
      directions[wave] = arrival;
      lots[wave] = arrival * LOT_COUNT + (rest >> STEP_BITS);
    }
    this.count = wave;
  }
}
