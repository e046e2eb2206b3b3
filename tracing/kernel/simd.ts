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

/** Each gives that lane in every lane. */
export function firstLane(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 0, 0, 0, 0);
}

export function secondLane(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 1, 1, 1, 1);
}

export function thirdLane(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 2, 2, 2, 2);
}

export function fourthLane(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 3, 3, 3, 3);
}

/** The sum of the four lanes, in every lane. */
export function sumLanes(lanes: v128): v128 {
  const halves = f32x4.add(lanes, swapHalves(lanes));
  return f32x4.add(halves, swapNeighbours(halves));
}

/** Lane n is the sum of the four floats at `first` + n · `strideBytes`. */
export function sumsOfFour(first: usize, strideBytes: usize): v128 {
  const front = sumsOfHalves(v128.load(first), v128.load(first + strideBytes));
  const back = sumsOfHalves(v128.load(first + 2 * strideBytes), v128.load(first + 3 * strideBytes));
  return f32x4.add(v128.shuffle<f32>(front, back, 0, 2, 4, 6), v128.shuffle<f32>(front, back, 1, 3, 5, 7));
}

function sumsOfHalves(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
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
