// Divides a run of triangles in two by the surface area heuristic, over bins of their centres
// (Wald, "On fast construction of SAH-based bounding volume hierarchies", 2007).

import { TREE_BIN_COUNT } from "../tuning";
import { BOX_BYTES } from "./layout";
import { splat } from "./simd";

/** A run is a box, then the addresses of the first of its triangles' boxes and of their end. */
export const RUN_START = 32;
const RUN_END = 36;
export const RUN_BYTES = 48;

/** Deeper than this, runs are simply halved, so that no input makes the tree deeper than MAX_DEPTH. */
const HALVING_DEPTH = 32;
export const MAX_DEPTH = HALVING_DEPTH + 25;

/** A bin is a box, then the number of triangles in it. */
const BIN_TRIANGLE_COUNT = 32;
const BINS = memory.data(3 * TREE_BIN_COUNT * RUN_BYTES, 16);
const COSTS_ABOVE = memory.data(4 * TREE_BIN_COUNT, 16);
const LANES = memory.data(16, 16);

export function runSize(run: usize): i32 {
  return i32((load<usize>(run, RUN_END) - load<usize>(run, RUN_START)) / BOX_BYTES);
}

export function boxArea(box: usize): f32 {
  return areaBetween(v128.load(box), v128.load(box, 16));
}

function areaBetween(least: v128, greatest: v128): f32 {
  const size = f32x4.sub(greatest, least);
  const x = f32x4.extract_lane(size, 0);
  const y = f32x4.extract_lane(size, 1);
  return x * y + (x + y) * f32x4.extract_lane(size, 2);
}

function emptyBox(box: usize): void {
  v128.store(box, splat(f32.MAX_VALUE));
  v128.store(box, splat(-f32.MAX_VALUE), 16);
}

function growBox(box: usize, other: usize): void {
  v128.store(box, f32x4.pmin(v128.load(box), v128.load(other)));
  v128.store(box, f32x4.pmax(v128.load(box, 16), v128.load(other, 16)), 16);
}

export function setRun(run: usize, start: usize, end: usize): void {
  emptyBox(run);
  for (let box = start; box < end; box += BOX_BYTES) growBox(run, box);
  store<usize>(run, start, RUN_START);
  store<usize>(run, end, RUN_END);
}

function doubledCentre(box: usize): v128 {
  return f32x4.add(v128.load(box), v128.load(box, 16));
}

/** Reorders the triangles of `run`, and returns where its second part begins. */
export function divide(run: usize, depth: i32): usize {
  const start = load<usize>(run, RUN_START);
  const end = load<usize>(run, RUN_END);
  const halfway = start + (runSize(run) >> 1) * BOX_BYTES;
  if (depth >= HALVING_DEPTH) return halfway;

  let least = splat(f32.MAX_VALUE);
  let greatest = splat(-f32.MAX_VALUE);
  for (let box = start; box < end; box += BOX_BYTES) {
    least = f32x4.pmin(least, doubledCentre(box));
    greatest = f32x4.pmax(greatest, doubledCentre(box));
  }
  const binCount = min(TREE_BIN_COUNT, 2 + runSize(run));
  const binsPerMetre = f32x4.div(splat(f32(binCount) - 0.01), f32x4.pmax(f32x4.sub(greatest, least), splat(1e-9)));
  fillBins(start, end, binCount, least, binsPerMetre);
  const cut = cheapestCut(binCount);
  if (cut < 0) return halfway;

  let low = start;
  for (let high = end; low < high; ) {
    locateBins(low, least, binsPerMetre);
    if (load<i32>(LANES + 4 * (cut / TREE_BIN_COUNT)) < cut % TREE_BIN_COUNT) {
      low += BOX_BYTES;
    } else {
      high -= BOX_BYTES;
      swapBoxes(low, high);
    }
  }
  return low;
}

/** Puts into LANES the box's bin on each axis. */
function locateBins(box: usize, least: v128, binsPerMetre: v128): void {
  v128.store(LANES, i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.sub(doubledCentre(box), least), binsPerMetre)));
}

function binAt(axis: i32, bin: i32): usize {
  return BINS + (axis * TREE_BIN_COUNT + bin) * RUN_BYTES;
}

function fillBins(start: usize, end: usize, binCount: i32, least: v128, binsPerMetre: v128): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let bin = 0; bin < binCount; bin++) {
      emptyBox(binAt(axis, bin));
      store<i32>(binAt(axis, bin), 0, BIN_TRIANGLE_COUNT);
    }
  }
  for (let box = start; box < end; box += BOX_BYTES) {
    locateBins(box, least, binsPerMetre);
    for (let axis = 0; axis < 3; axis++) {
      const bin = binAt(axis, load<i32>(LANES + 4 * axis));
      growBox(bin, box);
      store<i32>(bin, load<i32>(bin, BIN_TRIANGLE_COUNT) + 1, BIN_TRIANGLE_COUNT);
    }
  }
}

const SWEPT = memory.data(BOX_BYTES, 16);

/** A ray meets a box in proportion to its area, and triangles are tested four at a time. */
function sweptCost(size: i32): f32 {
  return size > 0 ? boxArea(SWEPT) * f32((size + 3) >> 2) : f32.POSITIVE_INFINITY;
}

/** axis · TREE_BIN_COUNT + the first bin of the second part, or −1 if all the centres coincide. */
function cheapestCut(binCount: i32): i32 {
  let cut = -1;
  let leastCost = f32.POSITIVE_INFINITY;
  for (let axis = 0; axis < 3; axis++) {
    emptyBox(SWEPT);
    for (let bin = binCount - 1, size = 0; bin > 0; bin--) {
      growBox(SWEPT, binAt(axis, bin));
      size += load<i32>(binAt(axis, bin), BIN_TRIANGLE_COUNT);
      store<f32>(COSTS_ABOVE + 4 * bin, sweptCost(size));
    }
    emptyBox(SWEPT);
    for (let bin = 1, size = 0; bin < binCount; bin++) {
      growBox(SWEPT, binAt(axis, bin - 1));
      size += load<i32>(binAt(axis, bin - 1), BIN_TRIANGLE_COUNT);
      const cost = sweptCost(size) + load<f32>(COSTS_ABOVE + 4 * bin);
      if (cost < leastCost) {
        leastCost = cost;
        cut = axis * TREE_BIN_COUNT + bin;
      }
    }
  }
  return cut;
}

function swapBoxes(a: usize, b: usize): void {
  const least = v128.load(a);
  const greatest = v128.load(a, 16);
  v128.store(a, v128.load(b));
  v128.store(a, v128.load(b, 16), 16);
  v128.store(b, least);
  v128.store(b, greatest, 16);
}
