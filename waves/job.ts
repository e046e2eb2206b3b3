import type { Air } from "../acoustics/air.ts";
import type { Directivity } from "../acoustics/directivity.ts";
import type { Material } from "../acoustics/material.ts";
import type { Vector3 } from "../base/vector.ts";

/** One source in a room. */
export interface WaveJob {
  /** In the order of the room's surfaces. */
  materials: readonly Material[];
  air: Air;
  sourcePosition: Vector3;
  directivity?: Directivity;
  maxSeconds: number;
}

export interface WaveReceiver {
  position: Vector3;
  seesSource: boolean;
  /** Of an array's microphones, in the room frame. */
  offsets: readonly Vector3[];
}
