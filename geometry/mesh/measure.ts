import { cross, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import type { Bounds, Room } from "../room.ts";

/** Shared vertices and the triangles between them, laid out as in a `Room`. */
export interface Mesh {
  positions: Float64Array;
  triangles: Uint32Array;
}

export function boundsOf(points: Float64Array): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let at = axis; at < points.length; at += 3) {
      least = Math.min(least, points[at]);
      most = Math.max(most, points[at]);
    }
    // Adding zero turns −0, which a change of axes leaves, into 0.
    min[axis] = least + 0;
    max[axis] = most + 0;
  }
  return { min, max };
}

export function sizeOf(bounds: Bounds): Vector3 {
  return subtract(bounds.max, bounds.min);
}

/** Normal to a triangle, and twice its area in length. */
export function doubleAreaVector({ positions, triangles }: Mesh, triangle: number): Vector3 {
  const first = vectorAt(positions, triangles[3 * triangle]);
  return cross(
    subtract(vectorAt(positions, triangles[3 * triangle + 1]), first),
    subtract(vectorAt(positions, triangles[3 * triangle + 2]), first),
  );
}

/** The area of each triangle. Written out, since it runs before the compiler has warmed to small vectors. */
export function triangleAreas({ positions, triangles }: Mesh): Float64Array {
  const areas = new Float64Array(triangles.length / 3);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    areas[triangle] = Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2;
  }
  return areas;
}

/** The area of the triangles in each of a room's planes. */
export function planeAreas(room: Room): Float64Array {
  const sums = new Float64Array(room.planes.length / 4);
  const areas = triangleAreas(room);
  for (let triangle = 0; triangle < areas.length; triangle++) sums[room.planeOfTriangle[triangle]] += areas[triangle];
  return sums;
}

export function planeNormal(planes: Float64Array, plane: number): Vector3 {
  return [planes[4 * plane], planes[4 * plane + 1], planes[4 * plane + 2]];
}
