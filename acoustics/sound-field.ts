import { cross, length, normalise, subtract, type Vector3 } from "../base/vector.ts";
import type { BandValues } from "./bands.ts";
import { type ComplexGain, gainOfEnergy, multiplyGains } from "./complex-gain.ts";
import type { HitRates } from "./hit-rates.ts";
import type { LowBand, StandingWaves } from "./low-band.ts";

/**
 * All the sound that reaches one receiver from one source, as plain data in the room frame. Time zero is the
 * emission, and energy 1 is what the source gives on its axis at 1 m in free field. Every path is in exactly one of
 * `arrivals`, `edgePaths` and `histogram`, and air absorption is already applied to all three.
 */
export interface SoundField {
  sourcePosition: Vector3;
  receiverPosition: Vector3;
  /** The source's energy at 1 m averaged over all directions: 1 unless it points. G and LJ refer to it. */
  sourceMeanEnergy: BandValues;
  /** The exact mirror paths, earliest first. */
  arrivals: Arrival[];
  /** The sound that edges bend, earliest first. It is missing from a field that was traced without diffraction. */
  edgePaths?: EdgePath[];
  /** The scattered and late sound. */
  histogram: Histogram;
  /** Where the histogram's energy comes from. It has no frames in a field traced for its parameters alone. */
  directions: DirectionalHistogram;
  /** Whether the time limit ended the field while it was still sounding. */
  cutShort: boolean;
  /** The bass as waves. In responses it takes the place of the paths above, but for the direct sound. */
  lowBand?: LowBand;
  /** Only in the field of a source's first receiver. */
  standingWaves?: StandingWaves;
  /** What the slopes of its figures are found from. The first release's fields have none. */
  hitRates?: HitRates;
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
  /** What multiplies √energy, where a reflection has a phase. See `pressureOf`. */
  factor?: ComplexGain;
  /** What it adds to the figures in place of `energy`, once it has interfered with the edge paths. */
  netEnergy?: BandValues;
}

/**
 * One wave from an edge. It means something only when summed, with its phase, with the arrivals and the other edge
 * paths: beside a shadow it takes away from the direct sound.
 */
export interface EdgePath {
  /** Names the edges and planes that it goes by, and stays the same while the source and the receiver move. */
  id: string;
  /** A letter for each of `points`: E is an edge, R a mirror reflection, and P a small panel as a whole. */
  kind: string;
  timeSeconds: number;
  /** The sound comes from the direction of this point, which is as far away as the path is long. */
  imagePosition: Vector3;
  /** Pressure, where 1 is what the source gives on its axis at 1 m. */
  gain: ComplexGain;
  /** What it adds to the figures, once it has interfered with the other paths. Without it, that is |gain|². */
  netEnergy?: BandValues;
  /** The share of its energy that the faces at its edges, or its panel, reflect: what their absorption acts on. */
  faceShare?: number;
  /** Where the path turns, from the source on. */
  points: Vector3[];
  /** The name of the surface at each of those. */
  surfaces: string[];
}

/** A path's pressure with its delay left out, where 1 is what the source gives on its axis at 1 m. */
export function pressureOf(path: Arrival | EdgePath): ComplexGain {
  if ("gain" in path) return path.gain;
  const magnitude = gainOfEnergy(path.energy);
  return path.factor ? multiplyGains(magnitude, path.factor) : magnitude;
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
