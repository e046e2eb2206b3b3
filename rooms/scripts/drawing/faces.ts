import { distance, type Vector3 } from "../../../base/vector.ts";

/** A flat, convex face of three or four corners, in metres. */
export interface Face {
  layer: string;
  corners: Vector3[];
}

/** A point on a sheet of paper: `u` across and `v` up. */
export type Point = readonly [u: number, v: number];

/** Stands a sheet in the room. `depth` runs away from the air, into the wall. */
export type Sheet = (u: number, v: number, depth: number) => Vector3;

export const TOLERANCE_METRES = 1e-6;

/** The face without repeated corners, or none if no area is left. */
export function face(layer: string, ...corners: Vector3[]): Face[] {
  const distinct = corners.filter(
    (corner, i) => distance(corner, corners[(i + 1) % corners.length]) > TOLERANCE_METRES,
  );
  return distinct.length < 3 ? [] : [{ layer, corners: distinct }];
}

export function neighbours<Item>(items: readonly Item[]): [Item, Item][] {
  return items.slice(1).map((item, index) => [items[index], item]);
}

/** The band of faces that joins two lines of as many points. */
export function loft(layer: string, from: readonly Vector3[], to: readonly Vector3[]): Face[] {
  return neighbours(from).flatMap(([start, end], index) => face(layer, start, end, to[index + 1], to[index]));
}

/** The faces that a line on a sheet sweeps out between two depths. */
export function extrude(
  layer: string,
  sheet: Sheet,
  line: readonly Point[],
  fromDepth: number,
  toDepth: number,
): Face[] {
  const atDepth = (depth: number): Vector3[] => line.map(([u, v]) => sheet(u, v, depth));
  return loft(layer, atDepth(fromDepth), atDepth(toDepth));
}

/** The faces and their mirror images in y = 0, which is every room's centre line. */
export function bothSides(faces: readonly Face[]): Face[] {
  const mirror = ([x, y, z]: Vector3): Vector3 => [x, -y, z];
  return [...faces, ...faces.map(({ layer, corners }) => ({ layer, corners: corners.map(mirror).reverse() }))];
}

/** A wall across the room at `x`, with u along y. `outwards` is the sign of x that leads into it. */
export function crossWall(x: number, outwards: 1 | -1): Sheet {
  return (u, v, depth) => [x + outwards * depth, u, v];
}

/** A wall along the room at a positive `y`, with u along x. */
export function sideWall(y: number): Sheet {
  return (u, v, depth) => [u, y + depth, v];
}
