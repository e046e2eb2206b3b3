import type { Vector3 } from "../../base/vector.ts";
import type { Hull } from "./hull.ts";

export const PANNER_NAMES = ["vbap", "dbap"] as const;
export const PANNING_LAWS = ["tangent", "sine"] as const;
export const HULL_MODES = ["none", "project", "blend"] as const;

export type PanningLaw = (typeof PANNING_LAWS)[number];
export type HullMode = (typeof HULL_MODES)[number];

export interface Panner {
  /** The amplitude on each channel for a sound at a point of the listener frame. VBAP heeds only its direction. */
  gains(position: Vector3): number[];
  /**
   * Its points are the loudspeakers that sound, in their order: for DBAP their positions, and for VBAP their
   * directions followed by the virtual ones.
   */
  hull: Hull;
}

/** The same proportions, with squares that sum to 1. */
export function withUnitPower(gains: readonly number[]): number[] {
  const norm = Math.hypot(...gains);
  return gains.map((gain) => gain / norm);
}
