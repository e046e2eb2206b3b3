import type { Vector3 } from "../../base/vector.ts";
import type { Bounds } from "../../geometry/room.ts";

/** Evenly spaced nodes, numbered with x running fastest. A link joins a node to its neighbour in one of six directions. */
export interface Lattice {
  origin: Vector3;
  spacingMetres: number;
  size: Vector3;
  nodeCount: number;
  /** What a step in each direction adds to a node's number: −x, +x, −y, +y, −z, +z. */
  offsets: Int32Array;
}

/** Odd fractions of a cell, so that no node lies on a wall that was drawn at a round distance. */
const SHIFT: Vector3 = [0.3719, 0.4371, 0.5813];
const MARGIN_CELLS = 2;

export function mapAxes(compute: (axis: number) => number): Vector3 {
  return [compute(0), compute(1), compute(2)];
}

export function latticeOver({ min, max }: Bounds, spacingMetres: number): Lattice {
  const origin = mapAxes((axis) => min[axis] - (MARGIN_CELLS + SHIFT[axis]) * spacingMetres);
  const size = mapAxes((axis) => Math.ceil((max[axis] - origin[axis]) / spacingMetres) + MARGIN_CELLS + 1);
  const offsets = Int32Array.from([1, size[0], size[0] * size[1]].flatMap((stride) => [-stride, stride]));
  return { origin, spacingMetres, size, nodeCount: size[0] * size[1] * size[2], offsets };
}

export function inCells({ origin, spacingMetres }: Lattice, point: Vector3): Vector3 {
  return mapAxes((axis) => (point[axis] - origin[axis]) / spacingMetres);
}

export function nodeAt({ size }: Lattice, x: number, y: number, z: number): number {
  return x + size[0] * (y + size[1] * z);
}

/** A node's state has a bit for each direction in which its link is cut, and then these. */
export const CUT_LINKS = 0x3f;
export const AIR = 0x40;
export const OUTDOORS = 0x80;
