import { distance, type Vector3 } from "../../../base/vector.ts";
import { type Face, neighbours, TOLERANCE_METRES } from "./faces.ts";

/** A point 0.1 mm off an edge 20 m long lengthens it by this much. */
const DETOUR_METRES = 1e-9;

function liesBetween(from: Vector3, point: Vector3, to: Vector3): boolean {
  // Nearly every point is ruled out by x alone.
  if ((point[0] - from[0]) * (point[0] - to[0]) > TOLERANCE_METRES) return false;
  const before = distance(from, point);
  const after = distance(point, to);
  return Math.min(before, after) > TOLERANCE_METRES && before + after - distance(from, to) < DETOUR_METRES;
}

/** Splits each face where another's corner lies on its edge, so that the faces meet edge to edge and are watertight. */
export function stitch(faces: readonly Face[]): Face[] {
  const allCorners = faces.flatMap((face) => face.corners);
  const keyOf = (corner: Vector3): string => corner.map((metres) => Math.round(metres * 1e4 + 0.01)).join();
  const points = [...new Map(allCorners.map((corner) => [keyOf(corner), corner])).values()];
  return faces.flatMap(({ layer, corners }) => {
    const outline = neighbours([...corners, corners[0]]).flatMap(([from, to]) => [
      from,
      ...points.filter((point) => liesBetween(from, point, to)).sort((a, b) => distance(from, a) - distance(from, b)),
    ]);
    const pieces = outline.length === corners.length ? [corners] : triangulate(outline);
    return pieces.map((piece) => ({ layer, corners: piece }));
  });
}

/** Of a convex outline with extra points along its sides: cuts off the corner with the shortest cut that meets none. */
function triangulate(outline: Vector3[]): Vector3[][] {
  if (outline.length === 3) return [outline];
  const ears = outline
    .map((tip, index) => [
      outline[(index + outline.length - 1) % outline.length],
      tip,
      outline[(index + 1) % outline.length],
    ])
    .filter(([from, , to]) => !outline.some((point) => liesBetween(from, point, to)));
  const cutLength = ([from, , to]: Vector3[]): number => distance(from, to);
  const ear = ears.reduce((best, other) => (cutLength(other) < cutLength(best) - TOLERANCE_METRES ? other : best));
  return [ear, ...triangulate(outline.filter((point) => point !== ear[1]))];
}
