import { advance, cornersOf, subtract, type Vector3 } from "../../base/vector.ts";
import { GrowingArray } from "../mesh/growing-array.ts";
import type { Mesh } from "../mesh/measure.ts";
import { type Transform, transformPoint, transformPoints } from "../mesh/transform.ts";
import type { Bounds } from "../room.ts";

/** A box that is turned about the vertical, to stand square to a room's walls. Its bounds are in its own axes. */
export interface UprightBox extends Bounds {
  toBox: Transform;
}

/** The parts of a mesh that lie in a box. */
export interface Pieces extends Mesh {
  /** For each piece, the triangle that it is, or was cut from. */
  originals: Uint32Array;
}

export function boxHolds(box: UprightBox, point: Vector3): boolean {
  return transformPoint(box.toBox, point).every((value, axis) => value >= box.min[axis] && value <= box.max[axis]);
}

/** Cuts a mesh to a box. A triangle that reaches no more than `leastDepthMetres` into it from outside is left out. */
export function piecesInBox(mesh: Mesh, box: UprightBox, leastDepthMetres: number): Pieces {
  const turned = mesh.positions.slice();
  transformPoints(box.toBox, turned);
  const [beyond, nearlyBeyond] = [0, leastDepthMetres].map((inset) => sidesPassed(turned, box, inset));
  const [triangles, originals, added] = [new GrowingArray(), new GrowingArray(), new GrowingArray()];
  const addVertex = (point: Vector3): number => {
    added.pushPoint(...point);
    return (mesh.positions.length + added.length) / 3 - 1;
  };
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const a = mesh.triangles[3 * triangle];
    const b = mesh.triangles[3 * triangle + 1];
    const c = mesh.triangles[3 * triangle + 2];
    const crossed = beyond[a] | beyond[b] | beyond[c];
    if (crossed & nearlyBeyond[a] & nearlyBeyond[b] & nearlyBeyond[c]) continue;
    const outline = crossed ? clipToBox(cornersOf(mesh, triangle), box).map(addVertex) : [a, b, c];
    for (let corner = 2; corner < outline.length; corner++) {
      triangles.pushPoint(outline[0], outline[corner - 1], outline[corner]);
      originals.push(triangle);
    }
  }
  const positions = new Float64Array(mesh.positions.length + added.length);
  positions.set(mesh.positions);
  positions.set(added.view(), mesh.positions.length);
  return { positions, triangles: new Uint32Array(triangles.view()), originals: new Uint32Array(originals.view()) };
}

/** For each vertex, a bit for each side of the box that it lies beyond: Cohen and Sutherland's outcode. */
function sidesPassed(points: Float64Array, { min, max }: Bounds, insetMetres: number): Uint8Array {
  const codes = new Uint8Array(points.length / 3);
  for (let vertex = 0; vertex < codes.length; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      if (points[3 * vertex + axis] < min[axis] + insetMetres) codes[vertex] |= 1 << axis;
      if (points[3 * vertex + axis] > max[axis] - insetMetres) codes[vertex] |= 8 << axis;
    }
  }
  return codes;
}

function clipToBox(corners: Vector3[], { toBox, min, max }: UprightBox): Vector3[] {
  let outline = corners;
  for (let axis = 0; axis < 3; axis++) {
    outline = clip(outline, (point) => transformPoint(toBox, point)[axis] - min[axis]);
    outline = clip(outline, (point) => max[axis] - transformPoint(toBox, point)[axis]);
  }
  return outline;
}

/** The part of a convex outline whose depth is not negative (Sutherland and Hodgman 1974). */
function clip(outline: Vector3[], depthOf: (point: Vector3) => number): Vector3[] {
  const depths = outline.map(depthOf);
  return outline.flatMap((point, index) => {
    const next = (index + 1) % outline.length;
    const kept = depths[index] >= 0 ? [point] : [];
    if (depths[index] * depths[next] >= 0) return kept;
    return [...kept, advance(point, subtract(outline[next], point), depths[index] / (depths[index] - depths[next]))];
  });
}
