import type { Vector3 } from "../base/vector.ts";
import type { ComplexGain } from "./complex-gain.ts";

/**
 * The wave equation's answer at one receiver, which stands in for the rays below `upToHz`. The signals are impulse
 * responses in the room frame: the source alone, 1 m away on its axis, would give a spectrum of 1. They hold to a
 * fifth above `upToHz`, and have been through the high-pass of `subsonicGain`.
 */
export interface LowBand {
  upToHz: number;
  /** Of the grid that it was solved on. */
  spacingMetres: number;
  speedMetresPerSecond: number;
  sampleRateHz: number;
  /** The time of the first sample. It is before the emission, since a band-limited pulse starts early. */
  startSeconds: number;
  pressure: Float32Array;
  /** ∂p/∂x, ∂p/∂y and ∂p/∂z, per metre. They give the sound its direction. */
  gradient: Float32Array[];
  /** What the source sends this way, at 1 m: the direct sound within `pressure`. Zeros if it is out of sight. */
  direct: ComplexGain;
  /** The pressure at each microphone of the receiver's array, with its offset in the room frame. */
  microphones: { offset: Vector3; pressure: Float32Array }[];
}

/** What one source shows of the room as a whole. */
export interface StandingWaves {
  /** Lowest first. */
  modes: Mode[];
  floor: FloorMap;
}

export interface Mode {
  frequencyHz: number;
  /** The time to fall 60 dB. */
  decaySeconds: number;
  /** The mean over the room at that frequency, against the source at 1 m in free field. */
  levelDb: number;
}

/** The steady pressure on a level plane through the room. */
export interface FloorMap {
  /** The first point. Columns run along x, and rows along y. */
  origin: Vector3;
  spacingMetres: number;
  columnCount: number;
  rowCount: number;
  /** The outline is known more finely than the pressure, by this factor. */
  cellsPerPoint: number;
  /** 1 for each cell of air, row by row from `origin`. */
  air: Uint8Array;
  /** Rising. The modes are among them. */
  frequenciesHz: number[];
  /** Real and imaginary parts, from `2 * ((frequency * rowCount + row) * columnCount + column)`; NaN outside the air. */
  pressure: Float32Array;
}

/** No source radiates a steady pressure, so responses fall away below this, as a second-order Butterworth filter. */
export const SUBSONIC_HZ = 20;

export function subsonicGain(frequencyHz: number): number {
  return 1 / Math.hypot(1, (SUBSONIC_HZ / frequencyHz) ** 2);
}

export const UP_TO_HZ_LIMITS = { min: 50, max: 1000 };

/** The crossover to the rays is a third of an octave wide: from `upToHz` over this, to `upToHz` times this. */
export const CROSSOVER_RATIO = 2 ** (1 / 6);
