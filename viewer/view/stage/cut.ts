import { dot, type Vector3 } from "../../../base/vector.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { Occupants } from "../../../workflows/design/view/types.ts";

export type Bounds = Results["room"]["bounds"];

/** As much of a result as framing and cutting need. */
export type Outline = Occupants & { room: { bounds: Bounds } };

/** The parts of a room that are taken away: all above a height, and what stands near the eye on its long side. */
export interface Cut {
  topMetres: number;
  /** A point p is near the eye where sideNormal · p > sideOffsetMetres. */
  sideNormal: Vector3;
  sideOffsetMetres: number;
  /** Below this height the near side is spared, which keeps the floor whole. */
  sillMetres: number;
}

/** The share of the height that is cut off at first: enough for coffers, ribs and ducts. */
const CEILING_SHARE = 0.12;
const HEADROOM_METRES = 1;
/** From this steeply above, the near side hides nothing. */
const CLEAR_VIEW_RADIANS = Math.PI / 3;

export function isCutAway({ topMetres, sideNormal, sideOffsetMetres, sillMetres }: Cut, point: Vector3): boolean {
  return point[2] > topMetres || (point[2] > sillMetres && dot(sideNormal, point) > sideOffsetMetres);
}

/** The axis that runs across the room: 0 for x, or 1 for y. */
export function widthAxis({ min, max }: Bounds): number {
  return max[0] - min[0] >= max[1] - min[1] ? 1 : 0;
}

function markerHeights({ sources, receivers }: Outline): number[] {
  return [...sources, ...receivers].map(({ position }) => position[2]);
}

/** The share of the room's height that is under the ceiling's relief, and over everyone's head. */
export function shareUnderCeiling(results: Outline): number {
  const { min, max } = results.room.bounds;
  if (results.scene.model.open) return 1;
  return Math.max(
    1 - CEILING_SHARE,
    (Math.max(...markerHeights(results)) + HEADROOM_METRES - min[2]) / (max[2] - min[2]),
  );
}

/** The height at a share of the room's own. From 1 up, it is clear of the roof. */
export function heightAt(share: number, { min, max }: Bounds): number {
  return share < 1 ? min[2] + share * (max[2] - min[2]) : max[2] + 1;
}

/** The lower the eye, the more of the near side goes, until from level with the room it is a section down the middle. */
export function cutFor(gaze: Vector3, heightShare: number, results: Outline): Cut {
  const { bounds } = results.room;
  const axis = widthAxis(bounds);
  const steepness = Math.min(1, Math.abs(Math.asin(gaze[2])) / CLEAR_VIEW_RADIANS);
  const sideways = Math.min(1, (1.5 * Math.abs(gaze[axis])) / (Math.hypot(gaze[0], gaze[1]) || 1));
  const share = results.scene.model.open ? 0 : 0.5 * (1 - steepness) * sideways;
  const sign = gaze[axis] > 0 ? -1 : 1;
  const nearEdge = sign > 0 ? bounds.max[axis] : -bounds.min[axis];
  return {
    topMetres: heightAt(heightShare, bounds),
    sideNormal: axis === 0 ? [sign, 0, 0] : [0, sign, 0],
    sideOffsetMetres: nearEdge + 0.01 - share * (bounds.max[axis] - bounds.min[axis]),
    sillMetres: Math.min(...markerHeights(results)) + HEADROOM_METRES,
  };
}
