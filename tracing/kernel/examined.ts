// The mirror paths that back-tracing has examined. Rays leave those out and count all others.
import { COLUMN_BYTES, DIRECTION_X, EMPTY_SEQUENCE, IMAGE_CELLS_PER_METRE, ORIGIN_X } from "./layout";
import { extendHash } from "./path-hash";
import { MIRROR_ORDER, SEQUENCE, TRAVELLED_METRES } from "./paths";

export let enumeratedOrder: u32 = 0;
let specularOrder: u32 = 0;
let slots: usize = 0;
let slotMask: u32 = 0;

/** Every path up to `enumerated` was examined. From there to `specular`, those in the hash table at `address` were. */
export function setExamined(enumerated: u32, specular: u32, address: usize, slotCount: u32): void {
  enumeratedOrder = enumerated;
  specularOrder = specular;
  slots = address;
  slotMask = slotCount - 1;
}

function holds(hash: u32): bool {
  const key = hash | 1;
  for (let slot = (key >> 1) & slotMask; load<u32>(slots + 4 * slot) !== 0; slot = (slot + 1) & slotMask) {
    if (load<u32>(slots + 4 * slot) === key) return true;
  }
  return false;
}

/** Whether back-tracing tried this ray's sequence of planes, or found its image source by way of another. */
export function wasExamined(path: usize, receiver: u32): bool {
  const order = load<u32>(path, MIRROR_ORDER);
  if (order <= enumeratedOrder) return true;
  if (order > specularOrder) return false;
  if (holds(extendHash(load<u32>(path, SEQUENCE), receiver))) return true;
  let hash = extendHash(EMPTY_SEQUENCE, ~order);
  for (let column = 0; column < 3 * COLUMN_BYTES; column += COLUMN_BYTES) {
    const image =
      load<f32>(path + column, ORIGIN_X) - load<f32>(path, TRAVELLED_METRES) * load<f32>(path + column, DIRECTION_X);
    hash = extendHash(hash, i32(floor(image * f32(IMAGE_CELLS_PER_METRE))));
  }
  return holds(extendHash(hash, receiver));
}
