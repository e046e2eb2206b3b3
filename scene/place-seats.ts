import { InputError } from "../base/input-error.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { advance, distance, length, type Vector3, vectorAt } from "../base/vector.ts";
import { counted, quote, quoteSome } from "../base/wording.ts";
import { boundsOf, doubleAreaVector } from "../geometry/mesh/measure.ts";
import { matchesGlob } from "../geometry/names.ts";
import type { Room } from "../geometry/room.ts";
import { UP } from "../render/layouts/listener-frame.ts";
import { castRay } from "../tracing/cast.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";
import { isInside } from "../tracing/probes/locate.ts";
import type { LoadedScene } from "./check-scene.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { clearanceMetres, roundPoint } from "./positions.ts";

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

/** A square grid at ear height over the surfaces of the scene's seat map, on every level that they have. */
export function placeSeats({ scene, label }: LoadedScene, prepared: PreparedRoom): Seat[] {
  if (!scene.seatMap) return [];
  const { surfaces, spacing, height } = scene.seatMap;
  const faces = seatingFaces(prepared.room, matchSurfaces(prepared.room, surfaces, label));
  const planArea = faces.reduce((total, face) => total + face.planAreaSquareMetres, 0);
  checkSeatCount(Math.floor(planArea / spacing ** 2 / FACES_PER_SEAT), label);

  const hasRoom = ({ position: ears }: Seat): boolean => {
    const overhead = castRay(prepared, advance(ears, UP, SURFACE_CLEARANCE_METRES - height), UP);
    if (overhead && overhead.distanceMetres < height) return false;
    return (scene.model.open || isInside(prepared, ears)) && clearanceMetres(prepared, ears) > SURFACE_CLEARANCE_METRES;
  };
  const seats = gridOver(faces, spacing)
    .map(({ position, surface }): Seat => ({ position: roundPoint(advance(position, UP, height), 3), surface }))
    .filter((seat) =>
      scene.sources.every(({ position }) => distance(position, seat.position) > SOURCE_CLEARANCE_METRES),
    )
    .filter(hasRoom);
  checkSeatCount(seats.length, label);
  if (seats.length > 0) return seats;
  throw new InputError(
    `${label}: seatMap finds no seat ${height} m above ${quoteSome(surfaces)}. ` +
      "Name surfaces that face up and have that much room over them, or lessen its spacing or height.",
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
  const linesAcross = (axis: number, corners: Vector3[]): number[] => {
    const span = whole.max[axis] - whole.min[axis];
    const origin = whole.min[axis] + (span - (Math.round(span / spacing) - 1) * spacing) / 2;
    const steps = corners.map((corner) => (corner[axis] - origin) / spacing);
    const [first, last] = [Math.floor(Math.min(...steps)), Math.ceil(Math.max(...steps))];
    return Array.from({ length: last - first + 1 }, (_, step) => origin + (first + step) * spacing);
  };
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
  return [...points.values()].sort(({ position: a }, { position: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
}

/** The height of a triangle over a point of the plan, by barycentric weights; undefined beside it. */
function heightAt([a, b, c]: readonly Vector3[], x: number, y: number): number | undefined {
  const spanned = (from: Vector3, to: Vector3): number => (from[0] - x) * (to[1] - y) - (to[0] - x) * (from[1] - y);
  const total = spanned(b, c) + spanned(c, a) + spanned(a, b);
  const weights = [spanned(b, c) / total, spanned(c, a) / total, spanned(a, b) / total];
  return weights.every((weight) => weight > -1e-9)
    ? weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]
    : undefined;
}
