import { advance, cornersOf, cross, distance, dot, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { Room } from "../../geometry/room.ts";

export interface Nearest {
  nearestSurface: string;
  distanceMetres: number;
}

/** The surface nearest to a point, exactly. */
export function findNearest(room: Room, point: Vector3): Nearest {
  let [nearest, distanceMetres] = [0, Infinity];
  for (let at = 0; at < room.triangles.length; at += 3) {
    if (boxDistanceSquared(room, at, point) >= distanceMetres ** 2) continue;
    const metres = distanceToTriangle(point, cornersOf(room, at / 3));
    if (metres < distanceMetres) [nearest, distanceMetres] = [at / 3, metres];
  }
  return { nearestSurface: room.surfaceNames[room.surfaceOfTriangle[nearest]], distanceMetres };
}

/** To the box round the triangle whose corners begin at `at`: a cheap lower bound. */
function boxDistanceSquared({ positions, triangles }: Room, at: number, point: Vector3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[3 * triangles[at] + axis] - point[axis];
    const b = positions[3 * triangles[at + 1] + axis] - point[axis];
    const c = positions[3 * triangles[at + 2] + axis] - point[axis];
    sum += Math.max(0, Math.min(a, b, c), -Math.max(a, b, c)) ** 2;
  }
  return sum;
}

function distanceToTriangle(point: Vector3, corners: Vector3[]): number {
  const edges = corners.map((corner, index) => subtract(corners[(index + 1) % 3], corner));
  const normal = normalise(cross(edges[0], edges[1]));
  const offsets = corners.map((corner) => subtract(point, corner));
  if (edges.every((edge, index) => dot(cross(edge, offsets[index]), normal) >= 0))
    return Math.abs(dot(offsets[0], normal));
  const toEdge = (edge: Vector3, index: number): number => {
    const share = Math.max(0, Math.min(1, dot(offsets[index], edge) / dot(edge, edge)));
    return distance(point, advance(corners[index], edge, share));
  };
  return Math.min(...edges.map(toEdge));
}
