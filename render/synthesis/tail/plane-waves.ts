import { BAND_COUNT } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../../acoustics/direction-cells.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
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

/** An octave of bass has few bins. Each gets several waves, so that it hears many directions at once. */
const SINGLE_WAVE_HZ = 4000;
const MAX_WAVES_PER_BIN = 8;

/** A Gaussian amplitude is a Rayleigh magnitude and a uniform phase, each one of 2¹⁰. */
const STEP_BITS = 10;
const STEP_COUNT = 2 ** STEP_BITS;
const MAGNITUDES = new Float32Array(STEP_COUNT).map((_, step) => Math.sqrt(-Math.log((step + 0.5) / STEP_COUNT)));
const COSINES = new Float32Array(STEP_COUNT).map((_, step) => Math.cos((2 * Math.PI * step) / STEP_COUNT));
const SINES = new Float32Array(STEP_COUNT).map((_, step) => Math.sin((2 * Math.PI * step) / STEP_COUNT));

/**
 * The plane waves of one short frame, lowest first. The seed and the frame's number alone give each its amplitude, its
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
    const counts = frequenciesHz.map((hertz) => Math.min(MAX_WAVES_PER_BIN, Math.ceil(SINGLE_WAVE_HZ / hertz)));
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
      const directionBits = (random() * 2 ** 32) | 0;
      const amplitudeBits = (random() * 2 ** 32) | 0;
      const arrival = ((directionBits >>> 16) * directionCount) >> 16;
      const departure = ((directionBits & 0xffff) * directionCount) >> 16;
      const turned = Math.imul(bins[wave], arrivalPhases[arrival] + departurePhases[departure]);
      const phase = ((turned + (amplitudeBits & (-1 << (32 - STEP_BITS)))) | 0) >>> (32 - STEP_BITS);
      const weight = scales[wave] * colour[bins[wave]] * spread[(arrival >> 2) * BAND_COUNT + bands[wave]];
      const magnitude = weight * MAGNITUDES[amplitudeBits & (STEP_COUNT - 1)];
      real[wave] = magnitude * COSINES[phase];
      imaginary[wave] = magnitude * SINES[phase];
      directions[wave] = arrival;
      lots[wave] = arrival * LOT_COUNT + ((amplitudeBits >> STEP_BITS) & (LOT_COUNT - 1));
    }
    this.count = wave;
  }
}
