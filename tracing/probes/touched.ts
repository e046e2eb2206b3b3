import { advance, type Vector3 } from "../../base/vector.ts";
import type { Pieces } from "../../geometry/air-space/upright-box.ts";
import { planeNormal, triangleAreas } from "../../geometry/mesh/measure.ts";
import { drawByWeight, pointOnTriangle } from "../../geometry/mesh/sample.ts";
import type { PreparedRoom } from "../prepare.ts";
import { type AirSample, areInAir } from "./air.ts";

/** More than the distance by which a face may be off its plane, or stand proud of another. */
const OFF_FACE_METRES = 0.003;
const LEAST_SAMPLES_PER_GROUP = 6;

/** For each group of pieces, the area in m² that has the air on either side. It is exact where all or none has. */
export function touchedAreas(
  prepared: PreparedRoom,
  air: AirSample,
  pieces: Pieces,
  groups: readonly number[][],
  sampleCount: number,
): number[] {
  const { planes, planeOfTriangle } = prepared.room;
  const areas = triangleAreas(pieces);
  const groupAreas = groups.map((group) => group.reduce((total, piece) => total + areas[piece], 0));
  const samplesPerSquareMetre = sampleCount / groupAreas.reduce((total, area) => total + area, 0);
  const samples = groups.map((group, index) => {
    const count = Math.max(LEAST_SAMPLES_PER_GROUP, Math.round(groupAreas[index] * samplesPerSquareMetre));
    return drawByWeight(group, (piece) => areas[piece], count);
  });
  const sides = samples.flat().map((piece, index): Vector3[] => {
    const normal = planeNormal(planes, planeOfTriangle[pieces.originals[piece]]);
    const point = pointOnTriangle(pieces, piece, index);
    return [advance(point, normal, OFF_FACE_METRES), advance(point, normal, -OFF_FACE_METRES)];
  });
  const isTouched = areInAir(prepared, air, sides);
  let next = 0;
  return samples.map(
    (drawn, group) => groupAreas[group] * (drawn.filter(() => isTouched[next++]).length / (drawn.length || 1)),
  );
}
