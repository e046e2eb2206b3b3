// A heading is all that the tallies need of a direction of arrival, in 32 bits: the size of its cosine to the
// receiver's lateral axis, with its direction cell in place of the lowest byte.
import { RECEIVER_LATERAL_AXIS } from "./layout";

/** For the unit vector to where sound comes from, at the receiver with this record. */
export function headingOf(receiver: usize, x: f32, y: f32, z: f32): u32 {
  const axis = receiver + RECEIVER_LATERAL_AXIS;
  return (reinterpret<u32>(abs(x * load<f32>(axis) + y * load<f32>(axis, 4))) & ~255) | cellOf(x, y, z);
}

export function lateralCosineOf(heading: u32): f32 {
  return reinterpret<f32>(heading & ~255);
}

export function directionCellOf(heading: u32): i32 {
  return heading & 255;
}

/** The inverse of `directionInCell`. */
function cellOf(x: f32, y: f32, z: f32): i32 {
  if (abs(x) >= abs(y) && abs(x) >= abs(z)) return cellOnFace(x, y, z);
  return abs(y) >= abs(z) ? 32 + cellOnFace(y, z, x) : 64 + cellOnFace(z, x, y);
}

function cellOnFace(ahead: f32, down: f32, across: f32): i32 {
  const edge = abs(ahead) * (Mathf.SQRT2 - 1); // tan 22.5°
  const row = i32(down > -edge) + i32(down > 0) + i32(down > edge);
  return 16 * i32(ahead < 0) + 4 * row + i32(across > -edge) + i32(across > 0) + i32(across > edge);
}
