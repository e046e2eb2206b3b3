import earcut from "earcut";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { MAX_FACE_CORNERS } from "../limits.ts";

/** Vertex numbers round the edge of a face. */
export type Ring = readonly number[];

/** Corners this far from a face's plane, as a share of its size, make it warped. */
const WARP = 1e-4;

/** Vertex numbers, three to a triangle, that cover a face of any shape. Their winding is arbitrary. */
export function triangulate(points: ArrayLike<number>, outline: Ring, holes: readonly Ring[] = []): number[] {
  if (outline.length < 3) return [];
  const normal = areaNormal(points, outline);
  // A flat face drawn twice, once for each side, must split alike both times to be seen as a duplicate.
  // A warped face keeps its order, since that says which way it folds.
  const ring = isFlat(points, outline, normal) ? inStandardOrder(points, outline) : outline;
  const corners = holes.length > 0 ? ring.concat(...holes) : ring;
  const flattened = flatten(points, corners, normal);
  if (holes.length === 0 && isConvex(flattened)) return fan(ring);
  if (corners.length > MAX_FACE_CORNERS) {
    throw new InputError(
      `a concave face has more than the limit of ${counted(MAX_FACE_CORNERS, "corner")}. Export triangles.`,
    );
  }
  const holeStarts: number[] = [];
  let start = ring.length;
  for (const hole of holes) {
    holeStarts.push(start);
    start += hole.length;
  }
  return earcut(flattened, holeStarts).map((corner) => corners[corner]);
}

/** The triangles that join the first corner to each later edge. */
export function fan(corners: ArrayLike<number>): number[] {
  const triangles: number[] = [];
  for (let last = 2; last < corners.length; last++) triangles.push(corners[0], corners[last - 1], corners[last]);
  return triangles;
}

/** The triangles of every three corners in a row. */
export function strip(corners: ArrayLike<number>): number[] {
  const triangles: number[] = [];
  for (let last = 2; last < corners.length; last++) triangles.push(corners[last - 2], corners[last - 1], corners[last]);
  return triangles;
}

/** Twice the face's vector area, summed about its first corner to keep precision far from the origin. */
function areaNormal(points: ArrayLike<number>, ring: Ring): number[] {
  const normal = [0, 0, 0];
  const first = 3 * ring[0];
  for (let corner = 2; corner < ring.length; corner++) {
    const b = 3 * ring[corner - 1];
    const c = 3 * ring[corner];
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      normal[axis] +=
        (points[b + u] - points[first + u]) * (points[c + v] - points[first + v]) -
        (points[b + v] - points[first + v]) * (points[c + u] - points[first + u]);
    }
  }
  return normal;
}

function isFlat(points: ArrayLike<number>, ring: Ring, normal: number[]): boolean {
  const limit = WARP * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) ** 0.75;
  for (let corner = 1; corner < ring.length; corner++) {
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += normal[axis] * (points[3 * ring[corner] + axis] - points[3 * ring[0] + axis]);
    }
    if (Math.abs(height) > limit) return false;
  }
  return true;
}

/** The ring from its least corner, towards the lesser of that corner's neighbours. */
function inStandardOrder(points: ArrayLike<number>, ring: Ring): Ring {
  const count = ring.length;
  let least = 0;
  for (let corner = 1; corner < count; corner++) if (precedes(points, ring[corner], ring[least])) least = corner;
  const step = precedes(points, ring[(least + 1) % count], ring[(least + count - 1) % count]) ? 1 : count - 1;
  return ring.map((_, corner) => ring[(least + corner * step) % count]);
}

function precedes(points: ArrayLike<number>, a: number, b: number): boolean {
  const difference =
    points[3 * a] - points[3 * b] || points[3 * a + 1] - points[3 * b + 1] || points[3 * a + 2] - points[3 * b + 2];
  return difference < 0;
}

/** The corners as pairs of coordinates, seen along the axis nearest to the normal. */
function flatten(points: ArrayLike<number>, corners: Ring, normal: number[]): number[] {
  let along = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
  if (Math.abs(normal[2]) > Math.abs(normal[along])) along = 2;
  const u = (along + 1) % 3;
  const v = (along + 2) % 3;
  const first = 3 * corners[0];
  const flattened: number[] = [];
  for (const corner of corners) {
    flattened.push(points[3 * corner + u] - points[first + u], points[3 * corner + v] - points[first + v]);
  }
  return flattened;
}

/** Whether every corner turns the same way. A straight or repeated corner could hide a reflex one, so it fails. */
function isConvex(flattened: number[]): boolean {
  const length = flattened.length;
  let turns = 0;
  for (let a = 0; a < length; a += 2) {
    const b = (a + 2) % length;
    const c = (a + 4) % length;
    turns += Math.sign(
      (flattened[b] - flattened[a]) * (flattened[c + 1] - flattened[b + 1]) -
        (flattened[b + 1] - flattened[a + 1]) * (flattened[c] - flattened[b]),
    );
  }
  return Math.abs(turns) === length / 2;
}
