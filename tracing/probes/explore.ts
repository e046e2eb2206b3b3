import type { Vector3 } from "../../base/vector.ts";
import type { PreparedRoom } from "../prepare.ts";
import { type AirSample, sampleAir, type Walk } from "./air.ts";
import { isInside } from "./locate.ts";

const MAX_ROUNDS = 40;
/** A round that widens the span by less than this share of it has found nothing new. */
const LEAST_GROWTH = 0.03;
/** Each further round has this share of the rays. */
const ROUND_SHARE = 0.25;
const AXES = [0, 1, 2];

/** Scattered rays drift slowly along a tunnel or a corridor, so they set out again from the farthest places reached. */
export function exploreAir(prepared: PreparedRoom, origins: readonly Vector3[], walk: Walk): AirSample {
  let air = sampleAir(prepared, origins, walk);
  let ends = extremes(air.points);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const starts = ends.filter((point) => isInside(prepared, point));
    if (starts.length === 0) break;
    const more = sampleAir(prepared, starts, { ...walk, rayCount: Math.ceil(ROUND_SHARE * walk.rayCount) });
    const before = spansOf(ends);
    ends = extremes([...ends, ...more.points]);
    if (spansOf(ends).every((span, axis) => span - before[axis] <= LEAST_GROWTH * Math.max(...before))) break;
    air = { points: air.points.concat(more.points), contacts: air.contacts.concat(more.contacts) };
  }
  return air;
}

/** The lowest and the highest along each axis in turn. */
function extremes(points: readonly Vector3[]): Vector3[] {
  return AXES.flatMap((axis) => [
    points.reduce((best, point) => (point[axis] < best[axis] ? point : best)),
    points.reduce((best, point) => (point[axis] > best[axis] ? point : best)),
  ]);
}

function spansOf(ends: readonly Vector3[]): number[] {
  return AXES.map((axis) => ends[2 * axis + 1][axis] - ends[2 * axis][axis]);
}
