// The reflectance of a surface with an impedance, which depends on the angle at which the ray meets it.
import { ANGLE_STEPS, BANDS_BYTES, DIRECTION_X, DIRECTION_Y, DIRECTION_Z, LEAF_HEIGHT, MATERIAL_BYTES } from "./layout";
import { addBands, scaleBands, splat } from "./simd";

/** Zero if no surface has an impedance. */
export let angleTables: usize = 0;

/**
 * At `address` stands each surface's offset from there to its table, or 0 if it has none. A table is 1 − α by band, at
 * each end of ANGLE_STEPS equal steps of √cos θ.
 */
export function setAngleTables(address: usize): void {
  angleTables = address;
}

const AT_ANGLE = memory.data(MATERIAL_BYTES, 64);

/** The record of a surface's material as this ray finds it. It lasts until the next call. */
export function materialAtAngle(material: usize, surface: u32, path: usize, triangle: usize): usize {
  const offset = load<u32>(angleTables + 4 * surface);
  if (offset === 0) return material;
  const cosine =
    load<f32>(path, DIRECTION_X) * load<f32>(triangle, LEAF_HEIGHT) +
    load<f32>(path, DIRECTION_Y) * load<f32>(triangle, LEAF_HEIGHT + 16) +
    load<f32>(path, DIRECTION_Z) * load<f32>(triangle, LEAF_HEIGHT + 32);
  const place = f32(ANGLE_STEPS) * sqrt(min<f32>(1, abs(cosine)));
  const step = min(i32(place), ANGLE_STEPS - 1);
  const below = angleTables + offset + step * BANDS_BYTES;
  scaleBands(AT_ANGLE, below, splat(f32(step + 1) - place));
  addBands(AT_ANGLE, below + BANDS_BYTES, splat(place - f32(step)));
  scaleBands(AT_ANGLE + BANDS_BYTES, material + BANDS_BYTES, splat(1));
  return AT_ANGLE;
}
