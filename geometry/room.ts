import type { Vector3 } from "../base/vector.ts";

export interface Bounds {
  min: Vector3;
  max: Vector3;
}

/** A repaired model, as plain data in metres with z up. Every triangle is two-sided and has an area. */
export interface Room {
  /** x, y, z of each vertex. */
  positions: Float64Array;
  /** Three vertex numbers for each triangle. */
  triangles: Uint32Array;
  surfaceNames: string[];
  surfaceOfTriangle: Uint32Array;
  /** Four numbers for each plane: the unit normal n and the offset d, where n · point = d. */
  planes: Float64Array;
  /** Coplanar triangles share a plane, whatever their surface or winding, and whether or not they touch. */
  planeOfTriangle: Uint32Array;
  bounds: Bounds;
  /** In the order of `surfaceNames`. */
  surfaceAreasSquareMetres: number[];
  /** What reading and repairing found, in sentences for the user. */
  warnings: string[];
}
