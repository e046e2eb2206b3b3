import { InputError } from "../base/input-error.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { roundPoint } from "../base/round.ts";
import { advance, distance, length, type Vector3, vectorAt } from "../base/vector.ts";
import { counted, quote, quoteSome } from "../base/wording.ts";
import { heightAt } from "../geometry/building.ts";
import { boundsOf, doubleAreaVector } from "../geometry/mesh/measure.ts";
import { matchesGlob } from "../geometry/names.ts";
import type { Bounds, Room } from "../geometry/room.ts";
import { UP } from "../render/layouts/listener-frame.ts";
import { castRay } from "../tracing/cast.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";
import { columnsOver } from "../tracing/probes/columns.ts";
import { isInside } from "../tracing/probes/locate.ts";
import type { LoadedScene } from "./check-scene.ts";
import { type DrawnSeating, findDrawnSeating } from "./drawn-seating.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { clearanceMetres } from "./positions.ts";
import { areInSpace } from "./spaces/measure-space.ts";

export interface Seat {
  position: Vector3;
  /** The surface under it. */
  surface: string;
}

/** Nobody sits on a face steeper than 60°. */
const LEAST_UPWARD_COSINE = 0.5;
/** How near a seat may be to any surface, and to a source. */
const SURFACE_CLEARANCE_METRES = 0.005;
const SOURCE_CLEARANCE_METRES = 0.1;
/** An audience drawn as a box has a top and a bottom over each seat. */
const FACES_PER_SEAT = 2;

interface Face {
  corners: Vector3[];
  surface: string;
  planAreaSquareMetres: number;
}

/**
 * A square grid at ear height over the surfaces of the scene's seat map, on every level that they have in the sources'
 * space. Where they are drawn as chairs, it lies over the floor that those stand on.
 */
export function placeSeats({ scene, label }: LoadedScene, prepared: PreparedRoom): Seat[] {
  if (!scene.seatMap) return [];
  const { surfaces, spacing, height } = scene.seatMap;
  const isSeating = matchSurfaces(prepared.room, surfaces, label);
  const chairs = findDrawnSeating(prepared.room, isSeating);
  const faces = seatingFaces(prepared.room, isSeating);
  const planArea = faces.reduce((total, face) => total + face.planAreaSquareMetres, 0);
  checkSeatCount(Math.floor((chairs?.floorAreaSquareMetres ?? planArea / FACES_PER_SEAT) / spacing ** 2), label);
  const amongChairs = chairs ? gridAmong(chairs, prepared, isSeating, spacing) : [];

  const hasRoom = ({ position: ears }: Seat): boolean => {
    const overhead = castRay(prepared, advance(ears, UP, SURFACE_CLEARANCE_METRES - height), UP);
    if (amongChairs.length === 0 && overhead && overhead.distanceMetres < height) return false;
    return (scene.model.open || isInside(prepared, ears)) && clearanceMetres(prepared, ears) > SURFACE_CLEARANCE_METRES;
  };
  const clear = (amongChairs.length > 0 ? amongChairs : gridOver(faces, spacing))
    .map(({ position, surface }): Seat => ({ position: roundPoint(advance(position, UP, height), 3), surface }))
    .filter((seat) =>
      scene.sources.every(({ position }) => distance(position, seat.position) > SOURCE_CLEARANCE_METRES),
    )
    .filter(hasRoom);
  const positionsOf = (items: readonly { position: Vector3 }[]): Vector3[] => items.map(({ position }) => position);
  const isHeard = areInSpace(prepared, positionsOf(scene.sources), positionsOf(clear));
  const seats = clear.filter((_, index) => isHeard[index]);
  checkSeatCount(seats.length, label);
  if (seats.length > 0) return seats;
  throw new InputError(
    `${label}: seatMap finds no seat ${height} m above ${quoteSome(surfaces)}. ` +
      "Name surfaces in the sources' space that face up and have that much room over them, or lessen its spacing or height.",
  );
}

function checkSeatCount(count: number, label: string): void {
  if (count <= SCENE_LIMITS.seats) return;
  throw new InputError(
    `${label}: seatMap is over the limit of ${counted(SCENE_LIMITS.seats, "seat")}. Widen its spacing, or name fewer surfaces.`,
  );
}

/** For each surface, whether it is one of those named. */
function matchSurfaces({ surfaceNames }: Room, patterns: readonly string[], label: string): boolean[] {
  const unmatched = patterns.find((pattern) => !surfaceNames.some((name) => matchesGlob(pattern, name)));
  if (unmatched !== undefined) {
    const hint = didYouMean(unmatched, surfaceNames) || ` The model has ${quoteSome(surfaceNames)}.`;
    throw new InputError(`${label}: seatMap.surfaces has ${quote(unmatched)}, which matches no surface.${hint}`);
  }
  return surfaceNames.map((name) => patterns.some((pattern) => matchesGlob(pattern, name)));
}

function seatingFaces(room: Room, isSeating: readonly boolean[]): Face[] {
  const faces: Face[] = [];
  for (const [triangle, surface] of room.surfaceOfTriangle.entries()) {
    if (!isSeating[surface]) continue;
    const doubleArea = doubleAreaVector(room, triangle);
    if (Math.abs(doubleArea[2]) < LEAST_UPWARD_COSINE * length(doubleArea)) continue;
    const corners = vectorAt(room.triangles, triangle).map((vertex) => vectorAt(room.positions, vertex));
    faces.push({ corners, surface: room.surfaceNames[surface], planAreaSquareMetres: Math.abs(doubleArea[2]) / 2 });
  }
  return faces;
}

/** The points of the faces over a grid that is centred on them, in the order of x, y and z. */
function gridOver(faces: readonly Face[], spacing: number): Seat[] {
  const whole = boundsOf(Float64Array.from(faces.flatMap((face) => face.corners.flat())));
  const linesAcross = (axis: number, corners: Vector3[]): number[] => gridLines(whole, spacing, axis, corners);
  // A point on an edge belongs to two faces, but is one seat.
  const points = new Map<string, Seat>();
  for (const { corners, surface } of faces) {
    for (const x of linesAcross(0, corners)) {
      for (const y of linesAcross(1, corners)) {
        const z = heightAt(corners, x, y);
        if (z !== undefined) points.set(String(roundPoint([x, y, z], 3)), { position: [x, y, z], surface });
      }
    }
  }
  return [...points.values()].sort(inGridOrder);
}

/** The lines across `axis` that span the corners, of a grid that is centred on `whole`. */
function gridLines(whole: Bounds, spacing: number, axis: number, corners: readonly Vector3[]): number[] {
  const span = whole.max[axis] - whole.min[axis];
  const origin = whole.min[axis] + (span - (Math.round(span / spacing) - 1) * spacing) / 2;
  const steps = corners.map((corner) => (corner[axis] - origin) / spacing);
  const [first, last] = [Math.floor(Math.min(...steps)), Math.ceil(Math.max(...steps))];
  return Array.from({ length: last - first + 1 }, (_, step) => origin + (first + step) * spacing);
}

/** The points of the floor on a grid, wherever chairs stand on it. */
function gridAmong(
  chairs: DrawnSeating,
  prepared: PreparedRoom,
  isSeating: readonly boolean[],
  spacing: number,
): Seat[] {
  const { bounds, surfaceNames } = prepared.room;
  const [xs, ys] = [0, 1].map((axis) =>
    gridLines(chairs.bounds, spacing, axis, [chairs.bounds.min, chairs.bounds.max]),
  );
  const starts = xs.flatMap((x) => ys.map((y): Vector3 => [x, y, bounds.min[2] - 1]));
  const seats = new Map<string, Seat>();
  // Columns come from the bottom up, so a slab's top takes the place of its underside.
  for (const { foot, surface } of columnsOver(
    prepared,
    starts.filter(([x, y]) => chairs.coversInPlan(x, y)),
  )) {
    const chair = chairs.chairOver(foot);
    // A chair's base may lie on the floor, and hide it.
    if (chair && (!isSeating[surface] || foot[2] < chair.baseMetres + SURFACE_CLEARANCE_METRES))
      seats.set(`${foot[0]} ${foot[1]} ${chair.baseMetres}`, { position: foot, surface: surfaceNames[chair.surface] });
  }
  return [...seats.values()].sort(inGridOrder);
}

function inGridOrder({ position: a }: Seat, { position: b }: Seat): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}
