// A body of air is known by where scattered rays go in it, so neither winding nor watertight edges are needed.

import { type Random, randomDirection, seededRandom } from "../../base/random.ts";
import { advance, distance, scale, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import type { UprightBox } from "../../geometry/air-space/upright-box.ts";
import { boundsOf, planeNormal, sizeOf } from "../../geometry/mesh/measure.ts";
import { IDENTITY, projection, type Transform, transformPoints } from "../../geometry/mesh/transform.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { areOutdoors } from "./outdoors.ts";

/** A place at which a ray met a face. */
export interface Contact {
  position: Vector3;
  /** Points into the air. */
  normal: Vector3;
  plane: number;
  surface: number;
}

export interface AirSample {
  /** Points that are certainly in this air. */
  points: Vector3[];
  /** Spread about evenly over all that it touches. */
  contacts: Contact[];
}

export interface Walk {
  rayCount: number;
  segmentCount: number;
  /** A ray that rises above this height is followed no further. */
  lidMetres?: number;
  /** Nor is one that lands outdoors, which would join the whole site to a room with an open door. */
  staysIndoors?: boolean;
}

/** A ray turns this far short of its hit. One that rounding took through a corner would map the inside of a wall. */
const STAND_OFF_METRES = 0.01;

/** Follows scattered rays from the origins. */
export function sampleAir(prepared: PreparedRoom, origins: readonly Vector3[], walk: Walk): AirSample {
  const { rayCount, segmentCount, lidMetres = Infinity } = walk;
  const rays = RayList.allRound(prepared, origins, rayCount);
  const random = seededRandom(0);
  const air: AirSample = { points: [...origins], contacts: [] };
  for (let segment = 0; segment < segmentCount; segment++) {
    rays.cast();
    if (walk.staysIndoors) loseOutdoors(prepared, rays);
    for (let ray = 0; ray < rayCount; ray++) {
      if (rays.isLost(ray)) continue;
      const [origin, direction] = [vectorAt(rays.origins, ray), vectorAt(rays.directions, ray)];
      const position = advance(origin, direction, rays.distancesMetres[ray]);
      if (position[2] > lidMetres) {
        rays.distancesMetres[ray] = Infinity;
        continue;
      }
      const plane = rays.planes[ray];
      const normal = scale(planeNormal(prepared.room.planes, plane), rays.cosineAtHit(ray) > 0 ? -1 : 1);
      air.contacts.push({ position, normal, plane, surface: rays.surfaces[ray] });
      air.points.push(advance(origin, direction, rays.distancesMetres[ray] / 2));
      rays.distancesMetres[ray] -= Math.min(STAND_OFF_METRES, rays.distancesMetres[ray] / 2);
    }
    rays.moveToHits().scatter(random);
  }
  return air;
}

function loseOutdoors(prepared: PreparedRoom, rays: RayList): void {
  const live = [...rays.distancesMetres.keys()].filter((ray) => !rays.isLost(ray));
  const ends = live.map((ray) => {
    const metres = Math.max(rays.distancesMetres[ray] - STAND_OFF_METRES, rays.distancesMetres[ray] / 2);
    return advance(vectorAt(rays.origins, ray), vectorAt(rays.directions, ray), metres);
  });
  for (const [index, isOutdoors] of areOutdoors(prepared, ends).entries()) {
    if (isOutdoors) rays.distancesMetres[live[index]] = Infinity;
  }
}

const SEARCH_STEPS = 16;
/** The search also ends once so many looks in a row, over at least four steps, have found nothing. */
const FRUITLESS_LOOKS = 256;
const MAX_TARGETS = 2048;
/** A point looks towards the nearest of so many of the air's points. */
const TARGET_CHOICES = 6;

/** Rounding could take a walker that has crept up to a face through it. */
const LEAST_STEP_METRES = 0.02;

/**
 * For each place, whether any of its points is in that air: whether it sees a point of the air, at once or after a
 * short random walk. A place on a face has a point on each side.
 */
export function areInAir(prepared: PreparedRoom, air: AirSample, places: readonly Vector3[][]): boolean[] {
  const random = seededRandom(1);
  const targets = targetsAmong(air.points);
  const isIn = places.map(() => false);
  let walkers = places.flatMap((points, place) => points.map((position) => ({ position, place })));
  let lastFind = -1;
  for (let step = 0; step < SEARCH_STEPS && walkers.length > 0; step++) {
    const looks = new RayList(prepared, walkers.length);
    const gapsMetres = walkers.map(({ position }, ray) => {
      const target = nearTarget(targets, position, random);
      const metres = distance(position, target);
      looks.aim(ray, position, metres > 0 ? scale(subtract(target, position), 1 / metres) : [0, 0, 1]);
      return metres;
    });
    looks.cast();
    for (const [ray, { place }] of walkers.entries()) isIn[place] ||= looks.distancesMetres[ray] > gapsMetres[ray];
    const searching = walkers.filter(({ place }) => !isIn[place]);
    if (searching.length < walkers.length) lastFind = step;
    if (step - lastFind >= 4 && (step - lastFind) * walkers.length >= FRUITLESS_LOOKS) break;
    walkers = searching;
    stepAtRandom(prepared, walkers, random);
  }
  return isIn;
}

function stepAtRandom(prepared: PreparedRoom, walkers: { position: Vector3 }[], random: Random): void {
  const rays = new RayList(prepared, walkers.length);
  for (const [ray, { position }] of walkers.entries()) rays.aim(ray, position, randomDirection(random));
  rays.cast();
  for (const [ray, walker] of walkers.entries()) {
    const metres = rays.isLost(ray) ? 0 : 0.6 * rays.distancesMetres[ray];
    if (metres > LEAST_STEP_METRES) walker.position = advance(walker.position, vectorAt(rays.directions, ray), metres);
  }
}

/** An even share of the points, packed, and few enough to stay in the processor's cache. */
function targetsAmong(points: readonly Vector3[]): Float64Array {
  const count = Math.min(points.length, MAX_TARGETS);
  const targets = new Float64Array(3 * count);
  for (let target = 0; target < count; target++)
    targets.set(points[Math.floor((target * points.length) / count)], 3 * target);
  return targets;
}

function nearTarget(targets: Float64Array, from: Vector3, random: Random): Vector3 {
  const count = targets.length / 3;
  const first = Math.floor(random() * count);
  let nearest = first;
  let leastSquare = Infinity;
  for (let choice = 0; choice < TARGET_CHOICES; choice++) {
    const target = (first + choice) % count;
    const x = targets[3 * target] - from[0];
    const y = targets[3 * target + 1] - from[1];
    const z = targets[3 * target + 2] - from[2];
    if (x * x + y * y + z * z >= leastSquare) continue;
    nearest = target;
    leastSquare = x * x + y * y + z * z;
  }
  return vectorAt(targets, nearest);
}

/** How far a box stands off a wall that bounds it. */
export const BOX_GAP_METRES = 0.001;
/** A side of the box is such a wall if this share of the contacts lie on it. */
const LEAST_WALL_SHARE = 0.005;

/** A box round the air. Where no flat wall bounds it, as under a ridge, it is wider by `slack` times its size. */
export function boxAroundAir({ contacts, points }: AirSample, slack: number): UprightBox {
  const toBox = squareToWalls(contacts);
  const turned = new Float64Array(3 * contacts.length + 3);
  for (const [index, { position }] of contacts.entries()) turned.set(position, 3 * index);
  turned.set(points[0], 3 * contacts.length);
  transformPoints(toBox, turned);
  const tight = boundsOf(turned);
  const slackMetres = slack * Math.max(...sizeOf(tight));
  const side = (extreme: Vector3, sign: number, axis: number): number => {
    let count = 0;
    for (let at = axis; at < turned.length; at += 3)
      count += Number(Math.abs(turned[at] - extreme[axis]) < BOX_GAP_METRES / 2);
    return extreme[axis] + sign * (BOX_GAP_METRES + (count > 1 + LEAST_WALL_SHARE * contacts.length ? 0 : slackMetres));
  };
  const corner = (extreme: Vector3, sign: number): Vector3 => [
    side(extreme, sign, 0),
    side(extreme, sign, 1),
    side(extreme, sign, 2),
  ];
  return { toBox, min: corner(tight.min, -1), max: corner(tight.max, 1) };
}

/** The turn about the vertical that puts the wall with most contacts across the x axis. */
function squareToWalls(contacts: readonly Contact[]): Transform {
  const counts = new Map<number, number>();
  let [best, most]: [Vector3 | undefined, number] = [undefined, 0];
  for (const { plane, normal } of contacts) {
    if (Math.abs(normal[2]) > 0.5) continue;
    const count = (counts.get(plane) ?? 0) + 1;
    counts.set(plane, count);
    if (count > most) [best, most] = [normal, count];
  }
  if (!best) return IDENTITY;
  const [x, y] = scale(best, 1 / Math.hypot(best[0], best[1]));
  return projection([x, y, 0], [-y, x, 0], [0, 0, 1]);
}
