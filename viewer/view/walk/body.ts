import { add, advance, distance, dot, length, normalise, type Vector3, vectorAt } from "../../../base/vector.ts";
import { castRay } from "../../../tracing/cast.ts";
import type { PreparedRoom } from "../../../tracing/prepare.ts";
import { isInside } from "../../../tracing/probes/locate.ts";

export const EAR_HEIGHTS_METRES = { standing: 1.6, seated: 1.2 };

/** How near the ears come to a wall, a ceiling and a source. */
const CLEARANCE_METRES = { wall: 0.3, ceiling: 0.15, source: 0.4 };
/** What is lower than the knee is stepped over. */
const KNEE_METRES = 0.5;
/** Acoustic models leave out the stairs, so one may climb on to a stage or a block of seats, and down again. */
const MAX_DROP_METRES = 1.5;
const LEAST_HEADROOM_METRES = 1;
const CLIMB_METRES_PER_SECOND = 2.5;

const [UP, DOWN]: Vector3[] = [
  [0, 0, 1],
  [0, 0, -1],
];

export interface Ground {
  prepared: PreparedRoom;
  isOpen: boolean;
  sources: readonly Vector3[];
}

/** Where the ears come to after a level step, which slides along a wall. They rise or sink towards their height. */
export function stepFrom(ground: Ground, from: Vector3, step: Vector3, earMetres: number, seconds: number): Vector3 {
  const normal = length(step) > 0 ? obstacleNormal(ground, from, step) : undefined;
  const along = normal ? levelPart(advance(step, normal, -dot(step, normal))) : step;
  const isFree = length(along) > 1e-9 && !(normal && obstacleNormal(ground, from, along));
  const to = isFree && canStandAt(ground, from, add(from, along)) ? add(from, along) : from;
  const floorMetres = reach(ground, to, DOWN);
  if (floorMetres === Infinity) return to;
  const riseMetres = Math.min(earMetres - floorMetres, reach(ground, to, UP) - CLEARANCE_METRES.ceiling);
  const most = CLIMB_METRES_PER_SECOND * seconds;
  const risen = advance(
    to,
    UP,
    Math.abs(riseMetres) < 1e-3 ? 0 : Math.max(-most, -floorMetres / 2, Math.min(most, riseMetres)),
  );
  return isClearOfSources(ground, to, risen) ? risen : to;
}

function levelPart([x, y]: Vector3): Vector3 {
  return [x, y, 0];
}

function reach({ prepared }: Ground, from: Vector3, direction: Vector3): number {
  return castRay(prepared, from, direction)?.distanceMetres ?? Infinity;
}

/** The level normal of what is in the way, at the ears or at the knee. */
function obstacleNormal(ground: Ground, from: Vector3, step: Vector3): Vector3 | undefined {
  const { prepared } = ground;
  const heading = normalise(step);
  const floorMetres = reach(ground, from, DOWN);
  const drops = floorMetres > KNEE_METRES && floorMetres < Infinity ? [0, floorMetres - KNEE_METRES] : [0];
  for (const dropMetres of drops) {
    const hit = castRay(prepared, advance(from, DOWN, dropMetres), heading);
    if (!hit) continue;
    const normal = vectorAt(prepared.room.planes.subarray(4 * hit.plane), 0);
    // A wall is measured square on, so that one cannot creep up to it at a slant. A ramp is no wall.
    const gapMetres = (hit.distanceMetres - length(step)) * Math.abs(dot(normal, heading));
    const isNear = gapMetres < CLEARANCE_METRES.wall && hit.distanceMetres < length(step) + 3 * CLEARANCE_METRES.wall;
    const hasTop =
      dropMetres > 0 &&
      reach(ground, advance(from, heading, hit.distanceMetres + CLEARANCE_METRES.wall), DOWN) < dropMetres;
    if (isNear && !hasTop && length(levelPart(normal)) > 1e-6) return normalise(levelPart(normal));
  }
  return undefined;
}

function canStandAt(ground: Ground, from: Vector3, to: Vector3): boolean {
  const floorMetres = reach(ground, to, DOWN);
  return (
    floorMetres <= reach(ground, from, DOWN) + MAX_DROP_METRES &&
    floorMetres + reach(ground, to, UP) > LEAST_HEADROOM_METRES &&
    isClearOfSources(ground, from, to) &&
    (ground.isOpen || isInside(ground.prepared, to))
  );
}

/** One who starts too near may still move away. */
function isClearOfSources({ sources }: Ground, from: Vector3, to: Vector3): boolean {
  return sources.every((source) => distance(source, to) >= Math.min(CLEARANCE_METRES.source, distance(source, from)));
}
