import type { Vector3 } from "../../base/vector.ts";

/** The planes that a path meets, from the source on. */
export type Sequence = readonly number[];

/** The source mirrored in each plane in turn. */
export function imageOf(source: Vector3, sequence: Sequence, planes: Float64Array): Vector3 {
  let [x, y, z] = source;
  for (const plane of sequence) {
    const at = 4 * plane;
    const twiceHeight = 2 * (planes[at] * x + planes[at + 1] * y + planes[at + 2] * z - planes[at + 3]);
    x -= twiceHeight * planes[at];
    y -= twiceHeight * planes[at + 1];
    z -= twiceHeight * planes[at + 2];
  }
  return [x, y, z];
}

/** The same for sequences of the same planes whose images agree to a tenth of a millimetre. */
export function imageKey(source: Vector3, sequence: Sequence, planes: Float64Array): string {
  const [x, y, z] = imageOf(source, sequence, planes).map((metres) => Math.round(1e4 * metres));
  return `${x} ${y} ${z} ${sequence.reduce((sum, plane) => sum + plane * plane, 0)}`;
}
