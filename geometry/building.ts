import { cornersOf, scale, type Vector3 } from "../base/vector.ts";
import { boundsOf, doubleAreaVector, type Mesh, sizeOf } from "./mesh/measure.ts";
import { pointInSquare } from "./mesh/sample.ts";
import type { Bounds, Room } from "./room.ts";

/** A space's name, number or GlobalId, or a point in it, in metres with z up. */
export type SpaceChoice = string | [number, number, number];

/** A space as a reader finds it. */
export interface DrawnSpace {
  name: string;
  number?: string;
  id: string;
  isExternal: boolean;
  /** An area that is measured or grouped, and overlaps the rooms. */
  isZone: boolean;
  /** A closed shell. */
  mesh: Mesh;
  /** It may be `IGNORED`. */
  surfaceOfTriangle: number[];
}

export interface DeclaredSpace extends DrawnSpace {
  bounds: Bounds;
  volumeCubicMetres: number;
  inside: Vector3;
}

/** What a file says of a building that it divides into spaces. */
export interface Building {
  spaces: DeclaredSpace[];
  /** Its walls, doors, furniture and so on, if it has any and they were asked for. */
  elements?: Room;
  /** What the spaces' surface numbers stand for. The elements' names are among them. */
  surfaceNames: string[];
  /** Those of the reader's that hold whichever space is chosen. */
  warnings: string[];
}

const LINE_COUNT = 48;
const POINT_HEIGHT_METRES = 1.5;
/** A space is a group of the rooms in it if they fill this share of it. */
const LEAST_GROUP_SHARE = 0.6;

/** Measures spaces that are in metres with z up, and marks as zones those that would cut through others. */
export function declareSpaces(drawn: readonly DrawnSpace[]): DeclaredSpace[] {
  const spaces = drawn.map((space): DeclaredSpace => {
    const shell = { mesh: space.mesh, bounds: boundsOf(space.mesh.positions) };
    const inside = middlemost(pointsIn(shell), shell.bounds);
    return { ...space, ...shell, inside, volumeCubicMetres: Math.abs(signedVolume(space.mesh)) };
  });
  const bySize = spaces.toSorted((a, b) => b.volumeCubicMetres - a.volumeCubicMetres);
  for (const [rank, space] of bySize.entries()) {
    if (space.isZone) continue;
    const others = bySize.slice(rank + 1).filter((other) => !other.isZone && overlaps(space, other));
    const filled = others.reduce((total, other) => total + other.volumeCubicMetres, 0);
    const isGroup = others.length > 1 && filled > LEAST_GROUP_SHARE * space.volumeCubicMetres;
    for (const zone of isGroup || (space.isExternal && others.length > 0) ? [space] : others) zone.isZone = true;
  }
  return spaces;
}

type Shell = Pick<DeclaredSpace, "mesh" | "bounds">;

export function shellHolds({ mesh, bounds }: Shell, point: Vector3): boolean {
  if (point.some((value, axis) => value < bounds.min[axis] || value > bounds.max[axis])) return false;
  return crossings(mesh, point[0], point[1]).filter((height) => height > point[2]).length % 2 === 1;
}

function overlaps(larger: Shell, smaller: Shell): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const shared =
      Math.min(larger.bounds.max[axis], smaller.bounds.max[axis]) -
      Math.max(larger.bounds.min[axis], smaller.bounds.min[axis]);
    if (shared < 0.01) return false;
  }
  const points = pointsIn(smaller);
  // A room that is drawn a little into its neighbour is still a room.
  return points.filter((point) => shellHolds(larger, point)).length > points.length / 10;
}

/** Points at standing height, spread over the plan. */
function pointsIn({ mesh, bounds }: Shell): Vector3[] {
  const [width, depth] = sizeOf(bounds);
  return Array.from({ length: LINE_COUNT }, (_, line): Vector3[] => {
    const [u, v] = pointInSquare(line - 1);
    const [x, y] = [bounds.min[0] + u * width, bounds.min[1] + v * depth];
    const [floor, ceiling] = crossings(mesh, x, y);
    return ceiling === undefined ? [] : [[x, y, floor + Math.min(POINT_HEIGHT_METRES, (ceiling - floor) / 2)]];
  }).flat();
}

/** The first point is the middle of the box, if that is inside. Otherwise, the one with most others near it. */
function middlemost(points: Vector3[], { min, max }: Bounds): Vector3 {
  const middle: Vector3 = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2];
  if (points.length === LINE_COUNT || points.length === 0) return points[0] ?? middle;
  const reach = Math.min(max[0] - min[0], max[1] - min[1]) / 4;
  const crowds = points.map(
    ([x, y]) => points.filter((other) => Math.hypot(other[0] - x, other[1] - y) < reach).length,
  );
  return points[crowds.indexOf(Math.max(...crowds))];
}

/** The heights at which an upright line meets a mesh, rising. An edge that two triangles share counts once. */
function crossings(mesh: Mesh, x: number, y: number): number[] {
  const heights: number[] = [];
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const height = heightAt(cornersOf(mesh, triangle), x, y);
    if (height !== undefined && heights.every((other) => Math.abs(other - height) > 1e-6)) heights.push(height);
  }
  return heights.sort((a, b) => a - b);
}

/** The height of a triangle over a point of the plan, by barycentric weights; undefined beside it. */
export function heightAt([a, b, c]: readonly Vector3[], x: number, y: number): number | undefined {
  const spanned = (from: Vector3, to: Vector3): number => (from[0] - x) * (to[1] - y) - (to[0] - x) * (from[1] - y);
  const total = spanned(b, c) + spanned(c, a) + spanned(a, b);
  const weights = [spanned(b, c) / total, spanned(c, a) / total, spanned(a, b) / total];
  return weights.every((weight) => weight > -1e-9)
    ? weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]
    : undefined;
}

/** By the divergence theorem. It is positive if the normals point outwards. */
export function signedVolume(mesh: Mesh): number {
  let volume = 0;
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const [a, b, c] = cornersOf(mesh, triangle);
    volume += (doubleAreaVector(mesh, triangle)[2] * (a[2] + b[2] + c[2] - 3 * mesh.positions[2])) / 6;
  }
  return volume;
}

/** For each triangle of a shell that is wound one way: its outward normal, twice its area in length. */
export function outwardNormals(mesh: Mesh): Vector3[] {
  const sign = signedVolume(mesh) < 0 ? -1 : 1;
  return Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) =>
    scale(doubleAreaVector(mesh, triangle), sign),
  );
}
