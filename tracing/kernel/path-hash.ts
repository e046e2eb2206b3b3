// The hash by which rays and back-tracing both know a sequence of planes. It starts from EMPTY_SEQUENCE.

const MULTIPLIER = 0x2c1b3c6d;

/** Appends a value to each of four hashes: a multiplication, then an xorshift. */
export function extendHashes(hashes: v128, values: v128): v128 {
  const mixed = i32x4.mul(v128.xor(hashes, values), i32x4.splat(MULTIPLIER));
  return v128.xor(mixed, i32x4.shr_u(mixed, 15));
}

export function extendHash(hash: i32, value: i32): i32 {
  return i32x4.extract_lane(extendHashes(i32x4.splat(hash), i32x4.splat(value)), 0);
}
