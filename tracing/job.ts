import type { Air } from "../acoustics/air.ts";
import type { Directivity } from "../acoustics/directivity.ts";
import type { Material } from "../acoustics/material.ts";
import type { Vector3 } from "../base/vector.ts";
import {
  BIN_SECONDS,
  EDGE_MIRRORS,
  EDGE_PATHS,
  ENUMERATION_BUDGET,
  MIRRORED_EDGES,
  SEAT_MAP_BIN_SECONDS,
  SEAT_MAP_EDGE_MIRRORS,
  SEAT_MAP_EDGE_PATHS,
  SEAT_MAP_ENUMERATION_BUDGET,
  SEAT_MAP_MIRRORED_EDGES,
  SEAT_MAP_RECEIVERS,
  SEAT_MAP_TARGET_JND,
  TARGET_JND,
} from "./tuning.ts";

/** One source in a room, and all who listen to it. */
export interface TraceJob {
  /** In the order of the room's surfaces. */
  materials: readonly Material[];
  air: Air;
  sourcePosition: Vector3;
  /** Without it, the source is omnidirectional. */
  directivity?: Directivity;
  receiverPositions: readonly Vector3[];
  /** Without it, tracing goes on until the parameters have converged. */
  rays?: number;
  /** Mirror paths of up to this many reflections are found exactly. */
  specularOrder: number;
  /** Adds the paths by way of edges. */
  diffraction?: boolean;
  maxSeconds: number;
  seed: number;
  /** Leaves out the directions of the scattered sound, which only audio needs. */
  parametersOnly?: boolean;
  /** Leaves out the fields' `hitRates`, from which slopes are found. All else stays the same. */
  withoutSlopes?: boolean;
  /** Leaves them out of all but these receivers' fields. They are indices into `receiverPositions`. */
  slopeReceivers?: readonly number[];
}

export interface EdgeBudget {
  /** How many routes by way of edges are kept for each receiver: a multiple of 8. */
  paths: number;
  /** This many of the largest planes may reflect the sound of this many of the longest edges. */
  mirrors: number;
  mirroredEdges: number;
}

export interface Resolution {
  binSeconds: number;
  /** How many plane sequences are tried outright for each receiver. */
  enumerationBudget: number;
  edgeBudget: EdgeBudget;
  /** Tracing stops when the standard errors are this share of a just-noticeable difference. */
  targetJnd: number;
}

const FULL: Resolution = {
  binSeconds: BIN_SECONDS,
  enumerationBudget: ENUMERATION_BUDGET,
  edgeBudget: { paths: EDGE_PATHS, mirrors: EDGE_MIRRORS, mirroredEdges: MIRRORED_EDGES },
  targetJnd: TARGET_JND,
};
const SEAT_MAP: Resolution = {
  binSeconds: SEAT_MAP_BIN_SECONDS,
  enumerationBudget: SEAT_MAP_ENUMERATION_BUDGET,
  edgeBudget: { paths: SEAT_MAP_EDGE_PATHS, mirrors: SEAT_MAP_EDGE_MIRRORS, mirroredEdges: SEAT_MAP_MIRRORED_EDGES },
  targetJnd: SEAT_MAP_TARGET_JND,
};

/** The indices of the receivers whose hits are tallied, in the order of their tallies. */
export function slopeReceiversOf(job: TraceJob): readonly number[] {
  return job.slopeReceivers ?? [...job.receiverPositions.keys()];
}

/** The same job for `count` of its receivers, from `first` on. */
export function someReceiversOf(job: TraceJob, first: number, count: number): TraceJob {
  return {
    ...job,
    receiverPositions: job.receiverPositions.slice(first, first + count),
    slopeReceivers: job.slopeReceivers?.map((index) => index - first).filter((index) => index >= 0 && index < count),
  };
}

/** A seat map has too many receivers for the finest time steps and the fullest search, and needs neither. */
export function resolutionOf(job: TraceJob): Resolution {
  return job.parametersOnly && job.receiverPositions.length > SEAT_MAP_RECEIVERS ? SEAT_MAP : FULL;
}
