import { cross, length, normalise, subtract, type Vector3 } from "../base/vector.ts";
import type { BandValues } from "./bands.ts";

/**
 * All the sound that reaches one receiver from one source, as plain data in the room frame. Time zero is the
 * emission, and energy 1 is what the source gives on its axis at 1 m in free field. Every path is in exactly one of
 * `arrivals` and `histogram`, and air absorption is already applied to both.
 */
export interface SoundField {
  sourcePosition: Vector3;
  receiverPosition: Vector3;
  /** The source's energy at 1 m averaged over all directions: 1 unless it points. G and LJ refer to it. */
  sourceMeanEnergy: BandValues;
  /** The exact mirror paths, earliest first. */
  arrivals: Arrival[];
  /** The scattered and late sound. */
  histogram: Histogram;
  /** Where the histogram's energy comes from. It has no frames in a field traced for its parameters alone. */
  directions: DirectionalHistogram;
  /** Whether the time limit ended the field while it was still sounding. */
  cutShort: boolean;
}

export interface Arrival {
  timeSeconds: number;
  /** The image source: the sound comes from the direction of this point. */
  imagePosition: Vector3;
  energy: BandValues;
  /** Names of the surfaces hit, from the source on. Their number is the order; the direct sound has none. */
  surfaces: string[];
  /** Where each of those was hit. */
  reflectionPoints: Vector3[];
}

/** Energy against time. Each array is indexed `bin * BAND_COUNT + band`. */
export interface Histogram {
  /** When bin 0 begins. In a traced field it is the straight-line travel time, whether or not that line is clear. */
  startSeconds: number;
  binSeconds: number;
  energy: Float32Array;
  /** Energy × cos² of the angle to `lateralAxis`: what a figure-of-eight microphone hears. For LF and LJ. */
  lateralEnergy: Float32Array;
  /** Energy × |cos| of that angle. For LFC. */
  lateralCosineEnergy: Float32Array;
}

/** The histogram's energy again, by direction, in frames that grow longer with time. */
export interface DirectionalHistogram {
  /** Frame k spans the histogram's bins from `frameEdgeBins[k]` up to `frameEdgeBins[k + 1]`. */
  frameEdgeBins: Uint32Array;
  /** Indexed `(frame * DIRECTION_CELL_COUNT + cell) * BAND_COUNT + band`. Cells point to where the sound comes from. */
  energy: Float32Array;
}

/** The horizontal axis of a figure-of-eight microphone whose null faces the source (ISO 3382-1, A.2.4). */
export function lateralAxis(sourcePosition: Vector3, receiverPosition: Vector3): Vector3 {
  const left = cross([0, 0, 1], subtract(sourcePosition, receiverPosition));
  return length(left) > 1e-9 ? normalise(left) : [0, 1, 0];
}
