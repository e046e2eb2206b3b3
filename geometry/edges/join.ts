import { advance, cross, distance, dot, length, normalise, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { planeNormal } from "../mesh/measure.ts";
import type { Room } from "../room.ts";
import { GENTLE_TURN_RADIANS } from "./curves.ts";
import {
  changed,
  directionAt,
  endOf,
  metresAlong,
  offsetFrom,
  overlapOn,
  pointOn,
  TOUCH_METRES,
  treeOfWedges,
  type Wedge,
} from "./wedge.ts";

/** A plate thinner than this has one rim, and not two corners. */
export const PLATE_METRES = 0.05;
/** Ends this close together meet. */
export const MEET_METRES = 3 * TOUCH_METRES;
const SHORTEST_METRES = 0.1;
const ALIKE_COSINE = 0.995;

/** Makes one wedge of all the pieces that continue or overlap each other between the same faces. */
export function joinPieces(room: Room, unsorted: readonly Wedge[]): Wedge[] {
  const pieces = unsorted.toSorted((a, b) => b.lengthMetres - a.lengthMetres);
  const tree = treeOfWedges(pieces);
  const isTaken = new Uint8Array(pieces.length);
  const takes = (seed: Wedge, index: number): boolean => {
    if (isTaken[index] || !continues(seed, pieces[index])) return false;
    isTaken[index] = 1;
    return true;
  };
  const joined: Wedge[] = [];
  pieces.forEach((seed, index) => {
    if (isTaken[index]) return;
    isTaken[index] = 1;
    let start = seed.start;
    let end = endOf(seed);
    // Only a piece that lengthens the wedge can touch one that has not been seen.
    const frontier = [seed];
    for (let at = 0; at < frontier.length; at++) {
      const near = tree.near(frontier[at].start, endOf(frontier[at]), MEET_METRES);
      for (let other = 0; other < near.length; other++) {
        if (!takes(seed, near[other])) continue;
        const piece = pieces[near[other]];
        const isBefore = metresAlong(seed, piece.start) < metresAlong(seed, start);
        const isAfter = metresAlong(seed, endOf(piece)) > metresAlong(seed, end);
        if (isBefore) start = piece.start;
        if (isAfter) end = endOf(piece);
        if (isBefore || isAfter) frontier.push(piece);
      }
    }
    if (distance(start, end) > TOUCH_METRES) joined.push(fitted(room, seed, start, end));
  });
  return joined;
}

function continues(seed: Wedge, piece: Wedge): boolean {
  return (
    seed.planes[0] === piece.planes[0] &&
    seed.planes[1] === piece.planes[1] &&
    seed.surfaces[0] === piece.surfaces[0] &&
    seed.surfaces[1] === piece.surfaces[1] &&
    dot(seed.across, piece.across) > ALIKE_COSINE &&
    Math.abs(seed.angleRadians - piece.angleRadians) < 0.1 &&
    length(offsetFrom(seed, piece.start)) < TOUCH_METRES &&
    length(offsetFrom(seed, endOf(piece))) < TOUCH_METRES
  );
}

/** A wedge like `seed` between two points, moved into the planes in which the mirror paths are reflected. */
function fitted({ planes }: Room, seed: Wedge, from: Vector3, to: Vector3): Wedge {
  const first = planeNormal(planes, seed.planes[0]);
  const second = planeNormal(planes, seed.planes[1]);
  const slope = dot(second, seed.across);
  const intoPlanes = (point: Vector3): Vector3 => {
    const onFirst = advance(point, first, planes[4 * seed.planes[0] + 3] - dot(first, point));
    const stepMetres = (planes[4 * seed.planes[1] + 3] - dot(second, onFirst)) / slope;
    return Math.abs(slope) > 0.01 && Math.abs(stepMetres) < TOUCH_METRES
      ? advance(onFirst, seed.across, stepMetres)
      : onFirst;
  };
  const start = intoPlanes(from);
  const end = intoPlanes(to);
  const along = normalise(subtract(end, start));
  const normal = scale(first, Math.sign(dot(first, seed.normal)));
  return changed(seed, { start, along, normal, across: cross(normal, along), lengthMetres: distance(start, end) });
}

/** Makes one rim of the two corners of a thin plate. A rod, which is thin both ways, loses its corners. */
export function mergePlates(wedges: readonly Wedge[]): Wedge[] {
  const tree = treeOfWedges(wedges);
  const nextCorners = wedges.map((wedge) =>
    tree
      .near(wedge.start, endOf(wedge), PLATE_METRES)
      .map((index) => wedges[index])
      .find((other) => closesPlate(wedge, other)),
  );
  const secondCorners = new Set(nextCorners);
  return wedges.flatMap((wedge, index) => {
    const other = nextCorners[index];
    if (secondCorners.has(wedge)) return [];
    if (!other) return [wedge];
    const offset = offsetFrom(wedge, other.start);
    const [from, to] = overlapOn(wedge, other);
    return changed(wedge, {
      start: advance(pointOn(wedge, from), offset, 0.5),
      lengthMetres: to - from,
      angleRadians: 2 * Math.PI,
      planes: [wedge.planes[0], other.planes[1]],
      surfaces: [wedge.surfaces[0], other.surfaces[1]],
      thicknessMetres: Math.abs(dot(offset, wedge.normal)),
    });
  });
}

/** Whether the second face of `wedge` is a narrow one, beyond which `other` turns back the way that it came. */
function closesPlate(wedge: Wedge, other: Wedge): boolean {
  if (other === wedge || wedge.planes[1] !== other.planes[0]) return false;
  if (Math.abs(wedge.angleRadians + other.angleRadians - 3 * Math.PI) > 0.1) return false;
  const narrowFace = directionAt(wedge, wedge.angleRadians);
  const offset = offsetFrom(wedge, other.start);
  const [from, to] = overlapOn(wedge, other);
  return (
    dot(narrowFace, other.across) < -ALIKE_COSINE &&
    dot(narrowFace, offset) > 0 &&
    length(offset) < PLATE_METRES - 1e-4 &&
    to - from > Math.max(wedge.lengthMetres, other.lengthMetres) / 2
  );
}

/** Drops the short wedges, but for those that are links in the rim of a curved face. */
export function dropShort(wedges: readonly Wedge[]): Wedge[] {
  const isLong = ({ lengthMetres }: Wedge): boolean => lengthMetres > SHORTEST_METRES - 1e-4;
  if (wedges.every(isLong)) return [...wedges];
  const tree = treeOfWedges(wedges);
  const goesOnAt = (wedge: Wedge, point: Vector3): boolean =>
    tree
      .near(point, point, MEET_METRES)
      .map((index) => wedges[index])
      .some((other) => other !== wedge && Math.abs(dot(other.along, wedge.along)) > Math.cos(GENTLE_TURN_RADIANS));
  return wedges.filter(
    (wedge) =>
      isLong(wedge) ||
      (wedge.lengthMetres > MEET_METRES && goesOnAt(wedge, wedge.start) && goesOnAt(wedge, endOf(wedge))),
  );
}
