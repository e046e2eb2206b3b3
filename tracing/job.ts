import type { Air } from "../acoustics/air.ts";
import type { Directivity } from "../acoustics/directivity.ts";
import type { Material } from "../acoustics/material.ts";
import type { Vector3 } from "../base/vector.ts";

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
  maxSeconds: number;
  seed: number;
  /** Leaves out the directions of the scattered sound, which only audio needs. */
  parametersOnly?: boolean;
}

export interface Resolution {
  /** It divides 5, 50 and 80 ms, the limits of the ISO 3382 parameters. */
  binSeconds: number;
  /** How many plane sequences are tried outright for each receiver. */
  enumerationBudget: number;
  /** Tracing stops when the standard errors are this share of a just-noticeable difference. */
  targetJnd: number;
}

const FULL: Resolution = { binSeconds: 0.001, enumerationBudget: 250_000, targetJnd: 0.2 };
const SEAT_MAP: Resolution = { binSeconds: 0.005, enumerationBudget: 5_000, targetJnd: 0.35 };

/** A seat map has too many receivers for the finest time steps and the fullest search, and needs neither. */
export function resolutionOf(job: TraceJob): Resolution {
  return job.parametersOnly && job.receiverPositions.length > 64 ? SEAT_MAP : FULL;
}
