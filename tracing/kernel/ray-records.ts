// While a wave is in the tree its rays are visited one at a time, so each has a record that fills one cache line.
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  HIT_LEAF,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  OWN_PLANE,
  REACH,
  WAVE_SIZE,
} from "./layout";
import { splat } from "./simd";

/** x, y, z and the ray's number. */
export const RAY_ORIGIN = 0;
/** 1 over the direction's x, y and z. */
export const RAY_INVERSE = 16;
/** For each axis a byte: where, in a node's two rows, the side is by which the ray enters. */
export const RAY_ENTRY_SIDES = 28;
/** x, y, z and the ray's own plane. */
export const RAY_DIRECTION = 32;
/** The leaf, then the reach. Read as one number, hits sort by distance, and then by their order in the tree. */
export const RAY_HIT = 48;
export const RAY_REACH = 52;
export const RAY_SHIFT = 6;
const RAY_BYTES = 1 << RAY_SHIFT;

export const RAYS = memory.data(WAVE_SIZE * RAY_BYTES, 64);

/** Makes the records of the four rays of a wave that have these numbers, from `first` on. */
export function storeRays(wave: usize, first: i32, numbers: v128): void {
  const at = wave + 4 * first;
  const ray = RAYS + first * RAY_BYTES;
  const dx = v128.load(at, DIRECTION_X);
  const dy = v128.load(at, DIRECTION_Y);
  const dz = v128.load(at, DIRECTION_Z);
  const sides = v128.or(v128.or(signAtBit(dx, 4), signAtBit(dy, 12)), signAtBit(dz, 20));
  storeTransposed(ray + RAY_ORIGIN, v128.load(at, ORIGIN_X), v128.load(at, ORIGIN_Y), v128.load(at, ORIGIN_Z), numbers);
  storeTransposed(ray + RAY_INVERSE, inverse(dx), inverse(dy), inverse(dz), sides);
  storeTransposed(ray + RAY_DIRECTION, dx, dy, dz, v128.load(at, OWN_PLANE));
  const none = i32x4.splat(NONE);
  storeTransposed(ray + RAY_HIT, none, v128.load(at, REACH), none, none);
}

/** Copies the hits of four rays back to their wave. */
export function loadHits(wave: usize, first: i32): void {
  const hit = RAYS + first * RAY_BYTES + RAY_HIT;
  const low = v128.shuffle<f32>(v128.load(hit), v128.load(hit, RAY_BYTES), 0, 4, 1, 5);
  const high = v128.shuffle<f32>(v128.load(hit, 2 * RAY_BYTES), v128.load(hit, 3 * RAY_BYTES), 0, 4, 1, 5);
  v128.store(wave + 4 * first, v128.shuffle<f64>(low, high, 0, 2), HIT_LEAF);
  v128.store(wave + 4 * first, v128.shuffle<f64>(low, high, 1, 3), REACH);
}

function signAtBit(lanes: v128, bit: i32): v128 {
  return i32x4.shl(i32x4.shr_u(lanes, 31), bit);
}

/** Boxes seem a little nearer than they are, so that rounding never puts one behind a hit that lies in it. */
const NEARER: f32 = 1 - 16 * f32.EPSILON;

/** Kept finite, so that a ray along an axis never meets 0 · ∞. */
function inverse(direction: v128): v128 {
  return f32x4.pmin(f32x4.pmax(f32x4.div(splat(NEARER), direction), splat(-1e20)), splat(1e20));
}

/** Lane n of the four vectors goes to the record of ray n. */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowFront = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowBack = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highFront = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highBack = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(lowFront, lowBack, 0, 2));
  v128.store(to, v128.shuffle<f64>(lowFront, lowBack, 1, 3), RAY_BYTES);
  v128.store(to, v128.shuffle<f64>(highFront, highBack, 0, 2), 2 * RAY_BYTES);
  v128.store(to, v128.shuffle<f64>(highFront, highBack, 1, 3), 3 * RAY_BYTES);
}
