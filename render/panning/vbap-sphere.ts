import { add, cross, distance, dot, length, normalise, scale, type Vector3 } from "../../base/vector.ts";
import { convexHull, type Hull, type HullFace, sidesOf } from "./hull.ts";
import { type Panner, withUnitPower } from "./panner.ts";

/** A face that passes this near to the listener, or behind, spans most of a hemisphere: it is a gap in the rig. */
const GAP_OFFSET = 0.1;

/** Differences this small come from rounding, and must not break a layout's symmetry. */
const TIE = 1e-6;

/** A triangle's inverse base L⁻¹: each corner's gain is the direction times its row. */
type Base = { row: Vector3; points: number[] }[];

/** VBAP over the faces of the directions' hull. Virtual loudspeakers close its gaps and are mixed down. */
export function spherePanner(real: readonly Vector3[], virtual: readonly Vector3[]): Panner {
  const hull = closeGaps([...real, ...virtual]);
  const bases = hull.faces.flatMap((face) => basesOf(face, hull.points));
  const mixDowns = hull.points.slice(real.length).map((_, index) => mixDownOf(real.length + index, hull, real.length));

  function gains(direction: Vector3): number[] {
    const amplitudes = hull.points.map(() => 0);
    for (const { row, points } of baseAround(direction, bases)) {
      const gain = dot(row, direction);
      if (gain > 1e-12) for (const point of points) amplitudes[point] += gain / points.length;
    }
    const energies = amplitudes.slice(0, real.length).map((amplitude) => amplitude ** 2);
    const isOnVirtual = energies.every((energy) => energy === 0);
    for (const [index, { heirs, isAlone }] of mixDowns.entries()) {
      // Scaling to unit power hands this one's energy to the others in proportion to their own.
      if (isAlone && !isOnVirtual) continue;
      for (const heir of heirs) energies[heir] += amplitudes[real.length + index] ** 2 / heirs.length;
    }
    return withUnitPower(energies.map(Math.sqrt));
  }
  return { gains, hull };
}

/** Adds a direction in the middle of the widest gap until none is left. Equal gaps are closed together. */
function closeGaps(points: readonly Vector3[]): Hull {
  const hull = convexHull(points);
  const least = Math.min(...hull.faces.map((face) => face.offset));
  if (least >= GAP_OFFSET) return hull;
  const middles = hull.faces.filter((face) => face.offset < least + TIE).map((face) => face.normal);
  const sum = middles.reduce(add);
  const oneWillDo = length(sum) > TIE && points.every((point) => dot(point, normalise(sum)) < GAP_OFFSET);
  return closeGaps([...points, ...(oneWillDo ? [normalise(sum)] : middles)]);
}

/** Any diagonal would make a polygon lopsided, so it is fanned about its centre, whose gain its corners share. */
function basesOf(face: HullFace, points: readonly Vector3[]): Base[] {
  const { corners } = face;
  const triangles =
    corners.length === 3
      ? [corners.map((corner) => [corner])]
      : sidesOf(face).map(([from, to]) => [[from], [to], corners]);
  return triangles.map((triangle) => {
    const [a, b, c] = triangle.map((group) => scale(group.map((index) => points[index]).reduce(add), 1 / group.length));
    const determinant = dot(a, cross(b, c));
    const rows = [cross(b, c), cross(c, a), cross(a, b)];
    return rows.map((row, corner) => ({ row: scale(row, 1 / determinant), points: triangle[corner] }));
  });
}

/** The triangle whose least gain is the greatest: the one that holds the direction, even on an edge. */
function baseAround(direction: Vector3, bases: readonly Base[]): Base {
  let [best, bestGain] = [bases[0], Number.NEGATIVE_INFINITY];
  for (const base of bases) {
    const leastGain = Math.min(dot(base[0].row, direction), dot(base[1].row, direction), dot(base[2].row, direction));
    if (leastGain >= 0) return base;
    if (leastGain > bestGain) [best, bestGain] = [base, leastGain];
  }
  return best;
}

/** The real loudspeakers that inherit a virtual one's energy, and whether it has no virtual neighbour. */
function mixDownOf(virtual: number, hull: Hull, realCount: number): { heirs: number[]; isAlone: boolean } {
  const around = new Set(hull.faces.flatMap(({ corners }) => (corners.includes(virtual) ? corners : [])));
  const neighbours = [...around].filter((point) => point < realCount);
  if (neighbours.length > 0) return { heirs: neighbours, isAlone: around.size === neighbours.length + 1 };
  const distances = hull.points.slice(0, realCount).map((point) => distance(point, hull.points[virtual]));
  const nearest = [...distances.keys()].filter((point) => distances[point] < Math.min(...distances) + TIE);
  return { heirs: nearest, isAlone: false };
}
