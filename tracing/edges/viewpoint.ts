import { advance, subtract, type Vector3 } from "../../base/vector.ts";
import { planeAreas, planeNormal } from "../../geometry/mesh/measure.ts";
import type { Room } from "../../geometry/room.ts";

/** A plane in which sound may be reflected on its way to or from an edge. */
export interface Mirror {
  plane: number;
  normal: Vector3;
  offsetMetres: number;
  surfaces: Set<number>;
  /** The corners of the box round its triangles. */
  min: number[];
  max: number[];
}

/** A source or a receiver, which looks either straight at things or into a mirror. */
export interface Viewpoint {
  eye: Vector3;
  mirror?: Mirror;
  /** The eye as it is seen from there. */
  image: Vector3;
  /** The most that the mirror leaves of the pressure in any band. */
  strength: number;
}

/** The planes with the most area, the largest first. */
export function largestMirrors(room: Room, count: number): Mirror[] {
  const areas = planeAreas(room);
  // Rounding keeps the order of equal walls, however they are cut into triangles.
  const planes = [...areas.keys()].sort((a, b) => Math.round(1e3 * areas[b]) - Math.round(1e3 * areas[a]));
  const mirrors = new Map<number, Mirror>();
  for (const plane of planes.slice(0, count)) {
    const box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
    const normal = planeNormal(room.planes, plane);
    mirrors.set(plane, { plane, normal, offsetMetres: room.planes[4 * plane + 3], surfaces: new Set(), ...box });
  }
  room.planeOfTriangle.forEach((plane, triangle) => {
    const mirror = mirrors.get(plane);
    if (!mirror) return;
    mirror.surfaces.add(room.surfaceOfTriangle[triangle]);
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const metres = room.positions[3 * room.triangles[corner] + axis];
        mirror.min[axis] = Math.min(mirror.min[axis], metres);
        mirror.max[axis] = Math.max(mirror.max[axis], metres);
      }
    }
  });
  return [...mirrors.values()];
}

export function heightOver({ normal, offsetMetres }: Mirror, point: Vector3): number {
  return normal[0] * point[0] + normal[1] * point[1] + normal[2] * point[2] - offsetMetres;
}

export function mirrored(point: Vector3, mirror: Mirror | undefined): Vector3 {
  return mirror ? advance(point, mirror.normal, -2 * heightOver(mirror, point)) : point;
}

/** Where the line from an image to `target` meets the mirror. */
export function reflectionPoint(image: Vector3, mirror: Mirror, target: Vector3): Vector3 {
  const depth = heightOver(mirror, image);
  return advance(image, subtract(target, image), depth / (depth - heightOver(mirror, target)));
}

const SLACK_METRES = 0.005;

/** A quick test that is false only if no part of the line between two points can be seen in the viewpoint's mirror. */
export function mayShow({ mirror, image }: Viewpoint, from: Vector3, to: Vector3): boolean {
  if (!mirror) return true;
  const depth = heightOver(mirror, image);
  const fromHeight = -Math.sign(depth) * heightOver(mirror, from);
  const toHeight = -Math.sign(depth) * heightOver(mirror, to);
  if (fromHeight < SLACK_METRES && toHeight < SLACK_METRES) return false;
  if (fromHeight < 0 || toHeight < 0) return true;
  const fromShare = Math.abs(depth) / (Math.abs(depth) + fromHeight);
  const toShare = Math.abs(depth) / (Math.abs(depth) + toHeight);
  for (let axis = 0; axis < 3; axis++) {
    const a = image[axis] + fromShare * (from[axis] - image[axis]);
    const b = image[axis] + toShare * (to[axis] - image[axis]);
    if (Math.max(a, b) < mirror.min[axis] - SLACK_METRES || Math.min(a, b) > mirror.max[axis] + SLACK_METRES)
      return false;
  }
  return true;
}
