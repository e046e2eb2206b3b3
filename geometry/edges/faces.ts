import { dot, subtract, type Vector3 } from "../../base/vector.ts";
import { planeNormal } from "../mesh/measure.ts";
import type { Room } from "../room.ts";
import { directionAt, metresAlong, type Wedge } from "./wedge.ts";

/** One of the two faces of a wedge. */
export interface WedgeFace {
  /** Its place in the list of wedges. */
  wedge: number;
  face: 0 | 1;
  /** Unit vectors: from the edge into the face, and from the face into the air. */
  inward: Vector3;
  normal: Vector3;
}

/** Two solid corners that face each other across one face, as along the top of a thick wall. */
export interface Crossing {
  from: WedgeFace;
  to: WedgeFace;
  /** How far apart they are at the first one's start, and how much that grows with each metre along it. */
  widthMetres: number;
  widening: number;
  /** A place z along the second lies beside `shiftMetres + cosine · z` along the first. */
  shiftMetres: number;
  cosine: number;
}

/** The formula for two edges is for parallel ones, and is stretched to those within 20° of that. */
const FACING_COSINE = 0.94;
/** Of the longest in one plane. The search for crossings is quadratic. */
const MAX_CORNERS_IN_PLANE = 400;

/** The faces of the wedges, in a group for each side of each plane. */
export function groupFaces({ planes }: Room, wedges: readonly Wedge[]): WedgeFace[][] {
  const groups = new Map<number, WedgeFace[]>();
  const addFace = (wedge: Wedge, index: number, face: 0 | 1): void => {
    const inward = face === 0 ? wedge.across : directionAt(wedge, wedge.angleRadians);
    const normal = face === 0 ? wedge.normal : directionAt(wedge, wedge.angleRadians - Math.PI / 2);
    const key = 2 * wedge.planes[face] + Number(dot(normal, planeNormal(planes, wedge.planes[face])) > 0);
    const entry = { wedge: index, face, inward, normal };
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  };
  wedges.forEach((wedge, index) => {
    addFace(wedge, index, 0);
    addFace(wedge, index, 1);
  });
  return [...groups.values()];
}

/** For each wedge, the crossings that begin at it. */
export function findCrossings(wedges: readonly Wedge[], groups: readonly WedgeFace[][]): Crossing[][] {
  const crossings = wedges.map((): Crossing[] => []);
  groups.forEach((group) => {
    const corners = group.filter(({ wedge }) => wedges[wedge].angleRadians < 2 * Math.PI - 0.01);
    corners.length = Math.min(corners.length, MAX_CORNERS_IN_PLANE);
    corners.forEach((from) => {
      const opposite = oppositesOf(wedges, from, corners);
      opposite.forEach((each) => {
        if (!isBehindAnother(each, opposite)) crossings[from.wedge].push(each.crossing);
      });
    });
  });
  return crossings;
}

/** A crossing, the stretch of its first wedge that it spans, and its width in the middle of that. */
interface Opposite {
  crossing: Crossing;
  start: number;
  end: number;
  apartMetres: number;
}

function oppositesOf(wedges: readonly Wedge[], from: WedgeFace, corners: readonly WedgeFace[]): Opposite[] {
  const wedge = wedges[from.wedge];
  const opposite: Opposite[] = [];
  for (let corner = 0; corner < corners.length; corner++) {
    const to = corners[corner];
    if (dot(from.inward, to.inward) > -FACING_COSINE) continue;
    const other = wedges[to.wedge];
    const shiftMetres = metresAlong(wedge, other.start);
    const cosine = dot(wedge.along, other.along);
    const start = Math.max(0, shiftMetres + Math.min(0, cosine * other.lengthMetres));
    const end = Math.min(wedge.lengthMetres, shiftMetres + Math.max(0, cosine * other.lengthMetres));
    if (end - start < 0.01) continue;
    const widthMetres = dot(subtract(wedge.start, other.start), to.inward);
    const widening = dot(wedge.along, to.inward);
    const apartMetres = widthMetres + (widening * (start + end)) / 2;
    if (apartMetres < 0.001) continue;
    opposite.push({ crossing: { from, to, widthMetres, widening, shiftMetres, cosine }, start, end, apartMetres });
  }
  return opposite;
}

function isBehindAnother({ start, end, apartMetres }: Opposite, others: readonly Opposite[]): boolean {
  const middle = (start + end) / 2;
  return others.some(
    (other) => other.apartMetres < apartMetres - 0.001 && other.start <= middle && other.end >= middle,
  );
}
