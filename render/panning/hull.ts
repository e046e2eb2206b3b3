import { clamp } from "../../base/clamp.ts";
import { advance, cross, distance, dot, length, normalise, subtract, type Vector3 } from "../../base/vector.ts";

/** The convex hull of some points. A flat one has two faces, back to back, and a straight one has a single edge. */
export interface Hull {
  points: readonly Vector3[];
  faces: HullFace[];
  edges: [from: number, to: number][];
}

/** A whole flat side, however many corners it has. Its plane is normal · x = offset. */
export interface HullFace {
  /** Indices of the points, anticlockwise as seen from outside. */
  corners: number[];
  /** Points outwards. */
  normal: Vector3;
  offset: number;
}

/** Points nearer to a plane or a line than this share of the hull's size lie on it. */
const FLATNESS = 1e-9;

/** Tries the plane through every three points: quick enough for a rig, and unmoved by coplanar ones. */
export function convexHull(points: readonly Vector3[]): Hull {
  const ends = farthestPair(points);
  const size = distance(points[ends[0]], points[ends[1]]);
  const faces: HullFace[] = [];
  const facesAt = points.map((): Set<number>[] => []);
  for (const [a, b, c] of triples(points.length)) {
    if (facesAt[a].some((members) => members.has(b) && members.has(c))) continue;
    const area = cross(subtract(points[b], points[a]), subtract(points[c], points[a]));
    if (length(area) <= FLATNESS * size ** 2) continue;
    const normal = normalise(area);
    for (const outwards of [normal, subtract([0, 0, 0], normal)]) {
      const offset = dot(outwards, points[a]);
      if (points.some((point) => dot(outwards, point) > offset + FLATNESS * size)) continue;
      const members = [...points.keys()].filter((index) => dot(outwards, points[index]) >= offset - FLATNESS * size);
      faces.push({ corners: outline(points, members, outwards, FLATNESS * size ** 2), normal: outwards, offset });
      const memberSet = new Set(members);
      for (const member of members) facesAt[member].push(memberSet);
    }
  }
  const edges = faces.flatMap(sidesOf).filter(([from, to]) => from < to);
  return { points, faces, edges: faces.length > 0 ? edges : [ends] };
}

export function sidesOf({ corners }: HullFace): [from: number, to: number][] {
  return corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);
}

/** The point of the hull that is nearest to `point`: that point itself if it is inside. */
export function nearestHullPoint({ points, faces, edges }: Hull, point: Vector3): Vector3 {
  const heightOver = (face: HullFace): number => dot(face.normal, point) - face.offset;
  if (faces.length > 2 && faces.every((face) => heightOver(face) <= 0)) return point;
  const isOver = (face: HullFace): boolean =>
    sidesOf(face).every(([from, to]) => turn(points[from], points[to], point, face.normal) >= 0);
  const candidates = [
    ...faces.filter(isOver).map((face) => advance(point, face.normal, -heightOver(face))),
    ...edges.map(([from, to]) => nearestOnSegment(points[from], points[to], point)),
  ];
  return candidates.reduce((best, next) => (distance(next, point) < distance(best, point) ? next : best));
}

function nearestOnSegment(from: Vector3, to: Vector3, point: Vector3): Vector3 {
  const along = subtract(to, from);
  const fraction = dot(subtract(point, from), along) / dot(along, along);
  return advance(from, along, clamp(fraction, 0, 1));
}

/** Positive if the way from a over b to c turns left, as seen from where `normal` points. */
function turn(a: Vector3, b: Vector3, c: Vector3, normal: Vector3): number {
  return dot(cross(subtract(b, a), subtract(c, a)), normal);
}

/** The corners among the points of one plane, anticlockwise (Jarvis's march). */
function outline(points: readonly Vector3[], members: number[], normal: Vector3, straight: number): number[] {
  const reach = (from: number, to: number): number => distance(points[from], points[to]);
  const corners: number[] = [];
  let corner = members.reduce((best, next) => (reach(members[0], next) > reach(members[0], best) ? next : best));
  while (!corners.includes(corner)) {
    const from = corner;
    corners.push(from);
    corner = members.reduce((best, next) => {
      const leftwards = turn(points[from], points[best], points[next], normal);
      const isBetter = Math.abs(leftwards) > straight ? leftwards < 0 : reach(from, next) > reach(from, best);
      return isBetter ? next : best;
    });
  }
  return corners;
}

/** Two points far apart: on a line, its ends. */
function farthestPair(points: readonly Vector3[]): [number, number] {
  const farthestFrom = (origin: Vector3): number => {
    const distances = points.map((point) => distance(point, origin));
    return distances.indexOf(Math.max(...distances));
  };
  const first = farthestFrom(points[0]);
  return [first, farthestFrom(points[first])];
}

function* triples(count: number): Generator<[number, number, number]> {
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) for (let c = b + 1; c < count; c++) yield [a, b, c];
  }
}
