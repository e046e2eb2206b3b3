import { roundTo } from "../base/round.ts";
import { median } from "../base/statistics.ts";
import { scale, type Vector3 } from "../base/vector.ts";
import { UP } from "../render/layouts/listener-frame.ts";
import { castRay } from "../tracing/cast.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";

/** The median over the points of the distance from what is under each to what is over it. Null under the open sky. */
export function clearHeightMetres(room: PreparedRoom, points: readonly Vector3[]): number | null {
  const heights = points.flatMap((point) => {
    const [above, below] = [1, -1].map((sign) => castRay(room, point, scale(UP, sign)));
    return above && below ? above.distanceMetres + below.distanceMetres : [];
  });
  // Rays are cast in single precision, and a limit changes at exactly 2.5 m.
  return heights.length > 0 ? roundTo(median(heights), 3) : null;
}
