import { median, sum } from "../../base/statistics.ts";
import type { Vector3 } from "../../base/vector.ts";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import { boxHolds, type UprightBox } from "../../geometry/air-space/upright-box.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { type AirSample, areInAir, boxAroundAir } from "../../tracing/probes/air.ts";
import { columnsOfAir, topOfWalls } from "../../tracing/probes/columns.ts";
import { exploreAir } from "../../tracing/probes/explore.ts";
import { isInside } from "../../tracing/probes/locate.ts";
import { levelViews, openShareOf } from "../../tracing/probes/outdoors.ts";
import { isUnderSky, STANDING_METRES, type Stand, standsIn } from "./find-stands.ts";

/** Enclosed air in which somebody could stand. */
export interface Body {
  inside: Vector3;
  air: AirSample;
  box: UprightBox;
  /** Good to a few per cent. */
  volumeCubicMetres: number;
  isRoofless: boolean;
  /** The top of its walls, if it was entered under the sky. */
  lidMetres?: number;
  /** Places spread evenly over its plan. */
  stands: Stand[];
}

const WALK = { rayCount: 96, segmentCount: 12 };
const VOLUME_LINE_COUNT = 400;
const STAND_COUNT = 64;
const MAX_BODIES = 5000;
/** A room of 1 × 2 m has over a quarter of its air this far from the walls. A wall or a recess has next to none. */
const ELBOW_ROOM = { metres: 0.3, leastShare: 0.15 };
/** Two bodies are one if this share of either's places are in the other's air. */
const LEAST_SHARED = 0.1;

/** Takes the clearest place that is left, finds its air, strikes out the places in that air, and so on. */
export function findBodies(prepared: PreparedRoom, stands: readonly Stand[]): Body[] {
  const left = new Set(stands.filter((stand) => !isUnderSky(stand) && stand.openShare <= 0.5));
  const bodies: Body[] = [];
  const isOneShell = closedShellVolume(prepared.room) !== undefined;
  for (const stand of left) {
    if (bodies.length === MAX_BODIES) break;
    if (!isInside(prepared, stand.point)) continue;
    const lidMetres = stand.heightMetres === Infinity ? topOfWalls(prepared, stand.point) : undefined;
    // A gully between roofs is walled only to the shoulder.
    if (lidMetres !== undefined && lidMetres - stand.foot[2] < STANDING_METRES.height && bodies.length > 0) continue;
    const staysIndoors = !isOneShell && (lidMetres === undefined || isRinged(prepared, stand.point, lidMetres));
    const air = exploreAir(prepared, [stand.point], { ...WALK, lidMetres, staysIndoors });
    const body = measureBody(prepared, stand.point, air, lidMetres);
    for (const other of standsWithin(prepared, body, [...left])) left.delete(other);
    // From an alley, the walls seem to stand all round, but its air goes on into the street.
    if (body.isRoofless && body.stands.filter(isUnderSky).length > body.stands.length / 4) continue;
    if (bodies.length > 0 && isSlit(body)) continue;
    addBody(prepared, bodies, body);
    if (isOneShell && !body.isRoofless) break;
  }
  return bodies;
}

/** From wall to wall, the narrowest way, at a typical place. */
export function widthMetresOf({ stands }: Body): number {
  return median(stands.map(({ widthMetres }) => widthMetres));
}

/** Whether the walls are unbroken at their top, as a room's are over its doors, and an alley's are not. */
function isRinged(prepared: PreparedRoom, [x, y]: Vector3, lidMetres: number): boolean {
  return openShareOf(levelViews(prepared, [[x, y, lidMetres - 0.1]], 256)[0]) === 0;
}

function measureBody(prepared: PreparedRoom, inside: Vector3, air: AirSample, lidMetres?: number): Body {
  const box = boxAroundAir(air, 0.02);
  const lidded: UprightBox = { ...box, max: [box.max[0], box.max[1], Math.min(box.max[2], lidMetres ?? Infinity)] };
  const { columns, volumeCubicMetres } = columnsOfAir(prepared, air, lidded, VOLUME_LINE_COUNT);
  const isRoofless = columns.filter(({ heightMetres }) => heightMetres === Infinity).length > columns.length / 2;
  const tall = columns.filter(({ heightMetres }) => heightMetres >= STANDING_METRES.height);
  const floors = tall.length > 0 ? tall : columns;
  const stride = Math.ceil(floors.length / STAND_COUNT);
  const stands = standsIn(
    prepared,
    floors.filter((_, index) => index % stride === 0),
  );
  return { inside, air, box, volumeCubicMetres, isRoofless, lidMetres, stands };
}

function isSlit({ stands, volumeCubicMetres }: Body): boolean {
  const clearCount = sum(stands.map(({ clearanceMetres }) => Number(clearanceMetres >= ELBOW_ROOM.metres)));
  const leastCubicMetres = STANDING_METRES.height * STANDING_METRES.width ** 2;
  return volumeCubicMetres < leastCubicMetres || clearCount < ELBOW_ROOM.leastShare * stands.length;
}

/** A far corner of a known body, or a room that opens into it, is joined to it, so that no air is counted twice. */
function addBody(prepared: PreparedRoom, bodies: Body[], body: Body): void {
  const reaches = (one: Body, { stands }: Body): boolean =>
    standsWithin(prepared, one, stands).length > LEAST_SHARED * stands.length;
  const [first, ...rest] = bodies.filter((known) => reaches(known, body) || reaches(body, known));
  if (!first) {
    bodies.push(body);
    return;
  }
  const parts = [first, ...rest, body];
  const air = { points: parts.flatMap(({ air }) => air.points), contacts: parts.flatMap(({ air }) => air.contacts) };
  bodies[bodies.indexOf(first)] = measureBody(prepared, first.inside, air, first.lidMetres);
  for (const joined of rest) bodies.splice(bodies.indexOf(joined), 1);
}

function standsWithin(prepared: PreparedRoom, { air, box }: Body, stands: readonly Stand[]): Stand[] {
  const near = stands.filter(({ point }) => isNear(box, point));
  if (near.length === 0) return [];
  const isIn = areInAir(
    prepared,
    air,
    near.map(({ point }) => [point]),
  );
  return near.filter((_, index) => isIn[index]);
}

function isNear(box: UprightBox, point: Vector3): boolean {
  return point[2] >= box.min[2] && point[2] <= box.max[2] && boxHolds(box, point);
}
