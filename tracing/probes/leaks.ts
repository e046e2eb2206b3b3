import { seededRandom } from "../../base/random.ts";
import { add, advance, distance, scale, type Vector3, vectorAt } from "../../base/vector.ts";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { countHits } from "./locate.ts";
import { findNearest } from "./nearest.ts";

export interface LeakPlace {
  position: Vector3;
  /** The share of all the rays that left here. */
  fraction: number;
  nearestSurface: string;
}

export interface Leaks {
  /** The share of rays that left the model within their first 20 reflections. */
  fraction: number;
  /** Where most of them left, the worst first. */
  places: LeakPlace[];
}

const RAY_COUNT = 4096;
/** By now, sound in an ordinary hall has fallen by 20 dB. */
const REFLECTION_COUNT = 20;
/** So many of the lost rays are followed to their way out. */
const LOCATED_COUNT = 96;
const MAX_PLACES = 6;
const CROSSING_RAYS = 16;
const MAX_CROSSINGS = 8;

/** Judges leaks by the rays lost, scattered from wall to wall. Open edges that no ray finds do no harm. */
export function findLeaks(prepared: PreparedRoom, origins: readonly Vector3[]): Leaks {
  if (origins.length === 0 || isSealedIn(prepared, origins)) return { fraction: 0, places: [] };
  const { rays, lost } = scatterUntilLost(prepared, origins);
  const fraction = lost.length / RAY_COUNT;
  const stride = Math.ceil(lost.length / LOCATED_COUNT);
  const exits = lost
    .filter((_, index) => index % stride === 0)
    .map((ray) => wayOut(prepared, vectorAt(rays.origins, ray), vectorAt(rays.directions, ray)));
  const places = cluster(exits, prepared.tree.radiusMetres / 2).map((points) => {
    const position = scale(points.reduce(add), 1 / points.length);
    const { nearestSurface } = findNearest(prepared.room, position);
    return { position, fraction: (fraction * points.length) / exits.length, nearestSurface };
  });
  return { fraction, places };
}

/** The `fraction` of `findLeaks`, without the search for places. */
export function leakFraction(prepared: PreparedRoom, origins: readonly Vector3[]): number {
  return scatterUntilLost(prepared, origins).lost.length / RAY_COUNT;
}

/** Most rooms of a data set are one plain shell, and for those this is far quicker than following the rays. */
function isSealedIn(prepared: PreparedRoom, origins: readonly Vector3[]): boolean {
  if (closedShellVolume(prepared.room) === undefined) return false;
  // From within a closed surface, every line crosses it an odd number of times.
  const rays = RayList.allRound(prepared, origins, Math.min(RAY_COUNT, CROSSING_RAYS * origins.length));
  for (let crossing = 0; crossing < MAX_CROSSINGS; crossing += 2) {
    const going = [...rays.distancesMetres.keys()].filter((ray) => !rays.isLost(ray));
    if (going.length === 0) return true;
    rays.cast();
    if (going.some((ray) => rays.isLost(ray))) return false;
    rays.moveToHits().cast().moveToHits();
  }
  return false;
}

function scatterUntilLost(prepared: PreparedRoom, origins: readonly Vector3[]): { rays: RayList; lost: number[] } {
  const rays = RayList.allRound(prepared, origins, RAY_COUNT);
  const random = seededRandom(0);
  for (let bounce = 0; bounce < REFLECTION_COUNT; bounce++) rays.cast().moveToHits().scatter(random);
  rays.cast();
  return { rays, lost: [...rays.distancesMetres.keys()].filter((ray) => rays.isLost(ray)) };
}

const SKY_PROBE_COUNT = 48;
/** Just past a hole, about half of all directions are sky. */
const OUTDOOR_SKY_SHARE = 0.4;

/** The point on a lost ray where it passes from indoors to outdoors, by bisection. */
function wayOut(prepared: PreparedRoom, origin: Vector3, direction: Vector3): Vector3 {
  let [indoorMetres, outdoorMetres] = [0, 2 * prepared.tree.radiusMetres];
  for (let step = 0; step < 10; step++) {
    const middleMetres = (indoorMetres + outdoorMetres) / 2;
    const probes = RayList.allRound(prepared, [advance(origin, direction, middleMetres)], SKY_PROBE_COUNT).cast();
    if (countHits(probes) > (1 - OUTDOOR_SKY_SHARE) * SKY_PROBE_COUNT) indoorMetres = middleMetres;
    else outdoorMetres = middleMetres;
  }
  return advance(origin, direction, outdoorMetres);
}

/** Takes the most crowded neighbourhood, then the most crowded of what is left, and so on. */
function cluster(points: Vector3[], radiusMetres: number): Vector3[][] {
  const clusters: Vector3[][] = [];
  for (let left = points; left.length > 0 && clusters.length < MAX_PLACES; ) {
    const neighbourhoods = left.map((centre) => left.filter((point) => distance(point, centre) <= radiusMetres));
    const largest = neighbourhoods.reduce((best, other) => (other.length > best.length ? other : best));
    clusters.push(largest);
    left = left.filter((point) => !largest.includes(point));
  }
  return clusters;
}
