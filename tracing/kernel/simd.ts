import { COLUMN_BYTES } from "./layout";

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

/** a · b + c, rounded twice, so that every processor gives the same bits. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function swapHalves(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1);
}

export function swapNeighbours(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2);
}

/** The sum of the four lanes, in every lane. */
export function sumLanes(lanes: v128): v128 {
  const halves = f32x4.add(lanes, swapHalves(lanes));
  return f32x4.add(halves, swapNeighbours(halves));
}

/** Adds the eight bands at `from`, times `factor`, to those at `to`. */
export function addBands(to: usize, from: usize, factor: v128): void {
  v128.store(to, multiplyAdd(v128.load(from), factor, v128.load(to)));
  v128.store(to, multiplyAdd(v128.load(from, 16), factor, v128.load(to, 16)), 16);
}

export function scaleBands(to: usize, from: usize, factor: v128): void {
  v128.store(to, f32x4.mul(v128.load(from), factor));
  v128.store(to, f32x4.mul(v128.load(from, 16), factor), 16);
}

/** Towards zero, without the checks of a scalar conversion. */
export function truncate(value: f32): i32 {
  return i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(splat(value)), 0);
}

/** A point or a direction from three columns of a wave, in the first three lanes. */
export function vectorOf(firstColumn: usize): v128 {
  return f32x4(
    load<f32>(firstColumn),
    load<f32>(firstColumn, COLUMN_BYTES),
    load<f32>(firstColumn, 2 * COLUMN_BYTES),
    0,
  );
}
