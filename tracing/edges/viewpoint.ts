import { advance, subtract, type Vector3 } from "../../base/vector.ts";
import { planeAreas, planeNormal } from "../../geometry/mesh/measure.ts";
import type { Room } from "../../geometry/room.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";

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

/** What `look` gives in place of the number of a mirror's surface. */
export const HIDDEN = -2;
export const IN_PLAIN_SIGHT = -1;

export interface SightLine {
  viewpoint: Pick<Viewpoint, "eye" | "mirror">;
  target: Vector3;
}

/** For each line, the surface in which its target is seen, or `IN_PLAIN_SIGHT`, or `HIDDEN`. */
export function look(prepared: PreparedRoom, lines: readonly SightLine[]): Int32Array {
  const seen = new Int32Array(lines.length).fill(HIDDEN);
  if (lines.length === 0) return seen;
  const rays = new RayList(prepared, lines.length);
  const { origins, directions, distancesMetres } = rays;
  const leftMetres = new Float64Array(lines.length);
  for (let ray = 0; ray < lines.length; ray++) {
    const { viewpoint, target } = lines[ray];
    const { eye, mirror } = viewpoint;
    const twiceHeight = mirror ? 2 * heightOver(mirror, target) : 0;
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = target[axis] - (mirror ? twiceHeight * mirror.normal[axis] : 0) - eye[axis];
      origins[3 * ray + axis] = eye[axis];
      directions[3 * ray + axis] = step;
      squares += step * step;
    }
    leftMetres[ray] = Math.sqrt(squares);
    for (let at = 3 * ray; at < 3 * ray + 3; at++) directions[at] /= leftMetres[ray];
  }
  rays.cast();
  let isAnyReflected = false;
  for (let ray = 0; ray < lines.length; ray++) {
    const { mirror } = lines[ray].viewpoint;
    const isStopped = distancesMetres[ray] < leftMetres[ray];
    if (mirror && isStopped && rays.planes[ray] === mirror.plane) {
      seen[ray] = rays.surfaces[ray];
      leftMetres[ray] -= distancesMetres[ray];
      isAnyReflected = true;
    } else {
      if (!mirror && !isStopped) seen[ray] = IN_PLAIN_SIGHT;
      distancesMetres[ray] = Infinity;
    }
  }
  if (!isAnyReflected) return seen;
  rays.moveToHits().mirror().cast();
  for (let ray = 0; ray < lines.length; ray++) if (distancesMetres[ray] < leftMetres[ray]) seen[ray] = HIDDEN;
  return seen;
}
