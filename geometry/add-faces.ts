import {
  add,
  advance,
  cornersOf,
  cross,
  dot,
  length,
  normalise,
  scale,
  subtract,
  type Vector3,
} from "../base/vector.ts";
import { type Polygon, roomFromSoup } from "./build-room.ts";
import { planeNormal } from "./mesh/measure.ts";
import { Soup } from "./mesh/soup.ts";
import { fan, triangulate } from "./mesh/triangulate.ts";
import { tidyName } from "./names.ts";
import type { Room } from "./room.ts";

/** A convex part of a surface. */
interface Piece {
  surface: number;
  corners: readonly Vector3[];
  normal: Vector3;
}

/** A face this near to a surface lies on it. */
const FLUSH_METRES = 0.01;
/** Points this near to a cut are on it, and less area than its square is none. */
const ROUNDING_METRES = 1e-5;

/**
 * The room with further faces. One that lies on a surface is let into it: of two faces in one place, a ray would
 * meet either by chance.
 */
export function addFaces(room: Room, faces: readonly Polygon[]): Room {
  const names = [...room.surfaceNames];
  let pieces = Array.from(room.surfaceOfTriangle, (surface, triangle): Piece => {
    const corners = cornersOf(room, triangle);
    return { surface, corners, normal: planeNormal(room.planes, room.planeOfTriangle[triangle]) };
  });
  for (const face of faces) {
    const name = tidyName(face.surface);
    const surface = names.includes(name) ? names.indexOf(name) : names.push(name) - 1;
    pieces = withFace(pieces, face.vertices, surface);
  }
  const soup = new Soup();
  for (const { surface, corners } of pieces) soup.addTriangles(surface, corners.flat(), fan([...corners.keys()]));
  return { ...roomFromSoup(soup, names), warnings: room.warnings };
}

function withFace(pieces: readonly Piece[], outline: readonly Vector3[], surface: number): Piece[] {
  const drawn = trianglesOf(outline, surface);
  const isCovered = (piece: Piece): boolean =>
    outline.every((corner) => Math.abs(heightOver(piece, corner)) <= FLUSH_METRES) &&
    drawn.some((triangle) => divide(piece, triangle).isOverlapped);
  const covered = new Set(pieces.filter(isCovered));
  const [host] = covered;
  if (!host) return [...pieces, ...drawn];
  const flush = outline.map((corner) => advance(corner, host.normal, -heightOver(host, corner)));
  const inlay = trianglesOf(flush, surface);
  const rest = inlay.reduce((left, triangle) => left.flatMap((piece) => divide(piece, triangle).outside), [...covered]);
  return [...pieces.filter((piece) => !covered.has(piece)), ...rest, ...inlay];
}

function heightOver({ corners, normal }: Piece, point: Vector3): number {
  return dot(subtract(point, corners[0]), normal);
}

function trianglesOf(outline: readonly Vector3[], surface: number): Piece[] {
  const vertices = triangulate(outline.flat(), [...outline.keys()]);
  return Array.from({ length: vertices.length / 3 }, (_, triangle) => vertices.slice(3 * triangle, 3 * triangle + 3))
    .map((triangle) => triangle.map((vertex) => outline[vertex]))
    .filter(hasArea)
    .map((corners) => ({ surface, corners, normal: normalise(areaVector(corners)) }));
}

/** The convex parts of a piece that a triangle in its plane leaves bare, cut off along each edge in turn. */
function divide(piece: Piece, { corners, normal }: Piece): { outside: Piece[]; isOverlapped: boolean } {
  const outside: Piece[] = [];
  let inside = piece.corners;
  for (const [index, corner] of corners.entries()) {
    const inwards = normalise(cross(normal, subtract(corners[(index + 1) % corners.length], corner)));
    const beyond = clip(inside, corner, scale(inwards, -1));
    if (hasArea(beyond)) outside.push({ ...piece, corners: beyond });
    inside = clip(inside, corner, inwards);
    if (!hasArea(inside)) return { outside: [piece], isOverlapped: false };
  }
  return { outside, isOverlapped: true };
}

/** The part of a convex polygon on the side of a plane that its normal points to (Sutherland and Hodgman 1974). */
function clip(corners: readonly Vector3[], origin: Vector3, normal: Vector3): Vector3[] {
  const heights = corners
    .map((corner) => dot(subtract(corner, origin), normal))
    .map((height) => (Math.abs(height) < ROUNDING_METRES ? 0 : height));
  return corners.flatMap((corner, index) => {
    const next = (index + 1) % corners.length;
    const [here, there] = [heights[index], heights[next]];
    const crossing = here * there < 0 ? [advance(corner, subtract(corners[next], corner), here / (here - there))] : [];
    return here >= 0 ? [corner, ...crossing] : crossing;
  });
}

function areaVector(corners: readonly Vector3[]): Vector3 {
  const spokes = corners.map((corner) => subtract(corner, corners[0]));
  const twice = spokes
    .slice(1)
    .reduce<Vector3>((total, spoke, index) => add(total, cross(spokes[index], spoke)), [0, 0, 0]);
  return scale(twice, 0.5);
}

/** Of a flat polygon. */
export function areaOf(corners: readonly Vector3[]): number {
  return length(areaVector(corners));
}

function hasArea(corners: readonly Vector3[]): boolean {
  return areaOf(corners) > ROUNDING_METRES ** 2;
}
