import type { Vector3 } from "../../base/vector.ts";
import type { Mesh } from "./measure.ts";

/** The plastic number, whose powers give Roberts's R2 sequence. */
const PLASTIC = 1.324717957244746;

/** The points of the unit square in an order in which any run of them covers it evenly. */
export function pointInSquare(index: number): [number, number] {
  return [(0.5 + (index + 1) / PLASTIC) % 1, (0.5 + (index + 1) / PLASTIC ** 2) % 1];
}

/** Likewise, the points of a triangle. */
export function pointOnTriangle({ positions, triangles }: Mesh, triangle: number, index: number): Vector3 {
  const [s, t] = pointInSquare(index);
  const [u, v] = s + t > 1 ? [1 - s, 1 - t] : [s, t];
  const along = (axis: number): number =>
    (1 - u - v) * positions[3 * triangles[3 * triangle] + axis] +
    u * positions[3 * triangles[3 * triangle + 1] + axis] +
    v * positions[3 * triangles[3 * triangle + 2] + axis];
  return [along(0), along(1), along(2)];
}

/** `count` of the items, each as often as its weight says, by systematic sampling. */
export function drawByWeight(items: readonly number[], weightOf: (item: number) => number, count: number): number[] {
  const step = items.reduce((total, item) => total + weightOf(item), 0) / count;
  const drawn: number[] = [];
  let passed = 0;
  for (const item of items) {
    passed += weightOf(item);
    while ((drawn.length + 0.5) * step < passed) drawn.push(item);
  }
  return drawn;
}
