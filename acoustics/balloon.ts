import { clamp } from "../base/clamp.ts";
import type { Vector3 } from "../base/vector.ts";
import { BAND_COUNT, type BandValues, mapBands } from "./bands.ts";

/**
 * A source's level all round it, on arcs that run from its front to its back. The arcs are evenly spaced about the
 * axis: the first passes over the top, and the one a quarter of the way round passes the source's own left.
 */
export interface Balloon {
  arcCount: number;
  /** Evenly spaced along each arc, with the front and the back among them. */
  angleCount: number;
  /** Indexed `(arc * angleCount + angle) * BAND_COUNT + band`, and 0 on the axis. */
  levelsDb: Float32Array;
}

/** The unit vector at a place on a balloon, with x to the front, y to the left and z up. */
export function balloonDirection(arcDegrees: number, offAxisDegrees: number): Vector3 {
  const [arc, offAxis] = [(arcDegrees * Math.PI) / 180, (offAxisDegrees * Math.PI) / 180];
  return [Math.cos(offAxis), Math.sin(offAxis) * Math.sin(arc), Math.sin(offAxis) * Math.cos(arc)];
}

/** The levels in a direction of that frame, interpolated between the four points round it. */
export function balloonLevelsDb({ arcCount, angleCount, levelsDb }: Balloon, [x, y, z]: Vector3): BandValues {
  const along = (Math.acos(clamp(x, -1, 1)) / Math.PI) * (angleCount - 1);
  const round = (Math.atan2(y, z) / (2 * Math.PI) + 1) * arcCount;
  const [angle, arc] = [Math.min(Math.floor(along), angleCount - 2), Math.floor(round)];
  const [angleShare, arcShare] = [along - angle, round - arc];
  const first = ((arc % arcCount) * angleCount + angle) * BAND_COUNT;
  const second = (((arc + 1) % arcCount) * angleCount + angle) * BAND_COUNT;
  const onArc = (at: number): number => levelsDb[at] + angleShare * (levelsDb[at + BAND_COUNT] - levelsDb[at]);
  return mapBands((band) => (1 - arcShare) * onArc(first + band) + arcShare * onArc(second + band));
}
