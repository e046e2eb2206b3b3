import { clamp } from "../../base/clamp.ts";
import { roundTo } from "../../base/round.ts";
import { advance, distance, dot, length, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { FRONT } from "../../render/layouts/listener-frame.ts";
import { trajectoryOf, type Waypoint } from "../../render/moving/pose.ts";
import { RayList } from "../../tracing/cast.ts";
import { isInside } from "../../tracing/probes/locate.ts";
import { SCENE_LIMITS } from "../limits.ts";
import { formatPoint, placementFault } from "../positions.ts";
import type { PreparedModel } from "../prepared-model.ts";

/** What is wrong, to follow the name of whoever moves. `index` is the waypoint at which it shows. */
export interface PathFault {
  index: number;
  text: string;
}

/** A path that leaves by an opening meets no surface, so it is tested at steps of this length. */
const STEP_METRES = 0.25;
const BISECTIONS = 6;
const TOUCHING_METRES = 1e-3;

export function whenAndWhere({ time, position }: Waypoint): string {
  return `at ${roundTo(time, 2)} s, at ${formatPoint(position)}`;
}

/** The first thing that keeps a path from being followed. */
export function pathFault(
  waypoints: readonly Waypoint[],
  model: PreparedModel,
  isOpen: boolean,
): PathFault | undefined {
  return timingFault(waypoints) ?? startFault(waypoints[0], model, isOpen) ?? routeFault(waypoints, model, isOpen);
}

function timingFault(waypoints: readonly Waypoint[]): PathFault | undefined {
  for (let index = 1; index < waypoints.length; index++) {
    const [from, to] = [waypoints[index - 1], waypoints[index]];
    if (to.time <= from.time) {
      return { index, text: `has the time ${to.time} s after ${from.time} s. Make each later than the one before.` };
    }
    const speed = distance(from.position, to.position) / (to.time - from.time);
    if (speed <= SCENE_LIMITS.metresPerSecond) continue;
    const text =
      `moves at ${Number(speed.toPrecision(3))} m/s ${whenAndWhere(from)}, over the limit of ` +
      `${SCENE_LIMITS.metresPerSecond} m/s. Check that the times are in seconds and the positions in metres.`;
    return { index, text };
  }
  return undefined;
}

function startFault(first: Waypoint, model: PreparedModel, isOpen: boolean): PathFault | undefined {
  const fault = placementFault(model, first.position, isOpen);
  return fault === undefined ? undefined : { index: 0, text: `starts ${whenAndWhere(first)}, which ${fault}` };
}

function routeFault(waypoints: readonly Waypoint[], model: PreparedModel, isOpen: boolean): PathFault | undefined {
  const rays = new RayList(model, waypoints.length - 1);
  const headings = waypoints.slice(1).map(({ position }, leg) => subtract(position, waypoints[leg].position));
  for (const [leg, heading] of headings.entries()) {
    rays.aim(leg, waypoints[leg].position, length(heading) > 0 ? normalise(heading) : FRONT);
  }
  rays.cast();
  let untestedMetres = 0;
  for (const [leg, heading] of headings.entries()) {
    const [from, to, metres] = [waypoints[leg], waypoints[leg + 1], length(heading)];
    if (metres === 0) continue;
    const after = (gone: number): Waypoint => ({
      time: from.time + ((to.time - from.time) * gone) / metres,
      position: advance(from.position, heading, gone / metres),
    });
    const hitMetres = rays.distancesMetres[leg];
    const isOutside = (gone: number): boolean => !isOpen && !isInside(model, after(gone).position);
    let gone = STEP_METRES - untestedMetres;
    for (; !isOpen && gone <= Math.min(metres, hitMetres - TOUCHING_METRES); gone += STEP_METRES) {
      if (!isOutside(gone)) continue;
      const place = whenAndWhere(after(firstWhere(isOutside, Math.max(0, gone - STEP_METRES), gone)));
      return { index: leg + 1, text: `leaves the room through an opening ${place}. Keep the path inside.` };
    }
    untestedMetres = isOpen ? 0 : metres - gone + STEP_METRES;
    if (hitMetres > metres + TOUCHING_METRES) continue;
    const surface = quote(model.room.surfaceNames[rays.surfaces[leg]]);
    const place = whenAndWhere(after(Math.min(metres, hitMetres)));
    const text = isOutside(hitMetres + 10 * TOUCHING_METRES)
      ? `leaves the room through the surface ${surface} ${place}. Keep the path inside.`
      : `meets the surface ${surface} ${place}. Add points that lead round it.`;
    return { index: leg + 1, text };
  }
  return undefined;
}

function firstWhere(holds: (value: number) => boolean, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

export interface Approach extends Waypoint {
  metres: number;
}

/** When and where the first of two paths is nearest to the second, and when furthest from it. */
export function approachesOf(
  own: readonly Waypoint[],
  other: readonly Waypoint[],
): { nearest: Approach; furthest: Approach } {
  const [ownAt, otherAt] = [own, other].map((path) => trajectoryOf({ ...path[0], facing: FRONT }, path));
  const gapAt = (time: number): Vector3 => subtract(ownAt(time).position, otherAt(time).position);
  const approachAt = (time: number): Approach => ({ time, ...ownAt(time), metres: length(gapAt(time)) });
  const times = [...own, ...other].map(({ time }) => time).sort((a, b) => a - b);
  let [nearest, furthest] = [approachAt(times[0]), approachAt(times[0])];
  for (let index = 1; index < times.length; index++) {
    const [start, end] = [times[index - 1], times[index]];
    const change = subtract(gapAt(end), gapAt(start));
    const share = clamp(-dot(gapAt(start), change) / dot(change, change) || 0, 0, 1);
    const [within, atEnd] = [approachAt(start + share * (end - start)), approachAt(end)];
    if (within.metres < nearest.metres) nearest = within;
    if (atEnd.metres > furthest.metres) furthest = atEnd;
  }
  return { nearest, furthest };
}
