import { seededRandom } from "../../base/random.ts";
import { type Vector3, vectorAt } from "../../base/vector.ts";
import { castRay, RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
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
 * Winding and edges are not trusted. A point is inside if it sees next to no sky or, where a wall is missing, if most
 * rays from it cross an odd number of faces. Faces that lie on each other count as one.
 */
export function isInside(prepared: PreparedRoom, point: Vector3): boolean {
  const rays = RayList.allRound(prepared, [point], PROBE_COUNT).cast();
  let liveCount = countHits(rays);
  if (liveCount > (1 - INDOOR_SKY_SHARE) * PROBE_COUNT) return true;
  const isCovered = castRay(prepared, point, [0, 0, 1]) && castRay(prepared, point, [0, 0, -1]);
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

const CANDIDATE_COUNT = 96;

/** A point well clear of the walls in the largest air space, or undefined if the model encloses nothing. */
export function findInsidePoint(prepared: PreparedRoom): Vector3 | undefined {
  let best: Vector3 | undefined;
  let bestOpenness = 0;
  for (const point of candidatePoints(prepared)) {
    const seen = RayList.allRound(prepared, [point], PROBE_COUNT).cast().distancesMetres.filter(Number.isFinite);
    // The harmonic mean of the distances is large only far from every wall. Sky counts heavily against a point.
    const harmonicMetres = seen.length / seen.reduce((sum, metres) => sum + 1 / metres, 0);
    const openness = harmonicMetres * (seen.length / PROBE_COUNT) ** 8;
    if (openness > bestOpenness && isInside(prepared, point)) [best, bestOpenness] = [point, openness];
  }
  return best;
}

/**
 * The middles of the gaps between faces along upright lines through the model's triangles. Unlike points scattered
 * in the bounding box, they find a room that shares its file with a site or with something far away.
 */
function candidatePoints(prepared: PreparedRoom): Vector3[] {
  const { room } = prepared;
  const random = seededRandom(0);
  const lines = new RayList(prepared, CANDIDATE_COUNT);
  for (let line = 0; line < lines.count; line++) {
    // A point between two vertices is often inside the object that they belong to.
    const [from, to] = [0, 1].map(() =>
      vectorAt(room.positions, room.triangles[Math.floor(random() * room.triangles.length)]),
    );
    const mix = (axis: number): number => {
      const [start, end] = line % 2 ? [from, to] : [room.bounds.min, room.bounds.max];
      return start[axis] + random() * (end[axis] - start[axis]);
    };
    lines.aim(line, [mix(0), mix(1), room.bounds.min[2] - 1], [0, 0, 1]);
  }
  const gaps: { middle: Vector3; heightMetres: number }[] = [];
  lines.cast();
  for (let crossing = 0; crossing < MAX_CROSSINGS && countHits(lines.moveToHits().cast()) > 0; crossing++) {
    lines.distancesMetres.forEach((heightMetres, line) => {
      const [x, y, z] = vectorAt(lines.origins, line);
      if (heightMetres < Infinity) gaps.push({ middle: [x, y, z + heightMetres / 2], heightMetres });
    });
  }
  return gaps
    .sort((a, b) => b.heightMetres - a.heightMetres)
    .slice(0, 2 * CANDIDATE_COUNT)
    .map(({ middle }) => middle);
}
