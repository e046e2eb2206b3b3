import type { Vector3 } from "../../base/vector.ts";
import { castRay, RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { isWalledIn } from "./columns.ts";
import { findNearest, type Nearest } from "./nearest.ts";

export interface Location extends Nearest {
  inside: boolean;
}

export function locatePoint(prepared: PreparedRoom, point: Vector3): Location {
  return { inside: isInside(prepared, point), ...findNearest(prepared.room, point) };
}

const PROBE_COUNT = 256;
/** A point that sees less sky than this is indoors, whatever the walls are made of. Outside in a corner it sees 1/4. */
const INDOOR_SKY_SHARE = 0.1;
/** So is one that sees less than this from between a floor and a roof, as near a large opening. */
const COVERED_SKY_SHARE = 0.4;
/** No ray is followed through more faces than this. */
const MAX_CROSSINGS = 64;

/**
 * Winding and edges are not trusted. A point is inside if it sees next to no sky; where the ceiling is missing, if it
 * has a floor and walls all round; or, where a wall is missing, if most rays from it cross an odd number of faces.
 * Faces that lie on each other count as one.
 */
export function isInside(prepared: PreparedRoom, point: Vector3): boolean {
  const rays = RayList.allRound(prepared, [point], PROBE_COUNT).cast();
  let liveCount = countHits(rays);
  if (liveCount > (1 - INDOOR_SKY_SHARE) * PROBE_COUNT) return true;
  const hasFloor = castRay(prepared, point, [0, 0, -1]);
  if (hasFloor && isWalledIn(prepared, point)) return true;
  const isCovered = hasFloor && castRay(prepared, point, [0, 0, 1]);
  if (isCovered && liveCount > (1 - COVERED_SKY_SHARE) * PROBE_COUNT) return true;
  // Those that cross once or more, less those that cross twice or more, plus those that cross three times…
  let oddCount = 0;
  for (let crossing = 1; liveCount > 0 && crossing <= MAX_CROSSINGS; crossing++) {
    oddCount += crossing % 2 === 1 ? liveCount : -liveCount;
    liveCount = countHits(rays.moveToHits().cast());
  }
  return oddCount > PROBE_COUNT / 2;
}

export function countHits(rays: RayList): number {
  return rays.distancesMetres.reduce((count, metres) => count + Number(metres < Infinity), 0);
}
