import { add, dot, normalise, scale, subtract, type Vector3 } from "../../base/vector.ts";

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

/** For each plane of a sequence, the cosine of the angle between its normal and the path from `image` to `receiver`. */
export function incidenceCosines(
  image: Vector3,
  sequence: Sequence,
  receiver: Vector3,
  planes: Float64Array,
): number[] {
  let backwards = normalise(subtract(image, receiver));
  const cosines = sequence.toReversed().map((plane) => {
    const normal: Vector3 = [planes[4 * plane], planes[4 * plane + 1], planes[4 * plane + 2]];
    const cosine = dot(backwards, normal);
    backwards = add(backwards, scale(normal, -2 * cosine));
    return Math.abs(cosine);
  });
  return cosines.reverse();
}

/** The same for sequences of the same planes whose images agree to a tenth of a millimetre. */
export function imageKey(source: Vector3, sequence: Sequence, planes: Float64Array): string {
  const [x, y, z] = imageOf(source, sequence, planes).map((metres) => Math.round(1e4 * metres));
  return `${x} ${y} ${z} ${sequence.reduce((sum, plane) => sum + plane * plane, 0)}`;
}
