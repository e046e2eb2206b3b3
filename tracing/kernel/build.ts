// Builds the four-wide bounding volume hierarchy.
import { BOX_BYTES, LEAF_BYTES, NODE_AXIS_BYTES, NODE_BYTES, NODE_CHILDREN, NODE_SORTING } from "./layout";
import { sortingFor } from "./queues";
import { splat } from "./simd";
import { boxArea, divide, MAX_DEPTH, RUN_BYTES, RUN_START, runSize, setRun } from "./split";
import { coordinate, marginMetres, storeTriangle } from "./triangle";

/** Room for four children and a trial pair at every depth. */
const LEVEL_BYTES = 6 * RUN_BYTES;
const RUNS = memory.data((MAX_DEPTH + 1) * LEVEL_BYTES, 16);
const ROOT = memory.data(RUN_BYTES, 16);

let nodes: usize = 0;
let leaves: usize = 0;
export let nodeCount = 0;
export let leafCount = 0;

/** `boxes` is working space. Each of the three needs room for as many records as there are faces, and one more. */
export function buildTree(faceCount: i32, boxes: usize, nodeAddress: usize, leafAddress: usize): void {
  nodes = nodeAddress;
  leaves = leafAddress;
  nodeCount = 0;
  leafCount = 0;
  const margin = splat(f32(marginMetres));
  for (let face = 0; face < faceCount; face++) {
    const a = cornerLanes(face, 0);
    const b = cornerLanes(face, 1);
    const c = cornerLanes(face, 2);
    const least = f32x4.pmin(f32x4.pmin(a, b), c);
    const greatest = f32x4.pmax(f32x4.pmax(a, b), c);
    // The box of a level floor or a square wall is kept thin, so that most rays that leave it start outside it.
    const isFlat = f32x4.lt(f32x4.sub(greatest, least), margin);
    const padding = f32x4.mul(margin, v128.bitselect(splat(0.5), splat(2), isFlat));
    const box = boxes + face * BOX_BYTES;
    v128.store(box, f32x4.replace_lane(f32x4.sub(least, padding), 3, f32(face)));
    v128.store(box, f32x4.add(greatest, padding), 16);
  }
  setRun(ROOT, boxes, boxes + faceCount * BOX_BYTES);
  buildNode(ROOT, 0);
}

function cornerLanes(face: i32, corner: i32): v128 {
  return f32x4(f32(coordinate(face, corner, 0)), f32(coordinate(face, corner, 1)), f32(coordinate(face, corner, 2)), 0);
}

function buildNode(run: usize, depth: i32): i32 {
  const index = nodeCount++;
  const node = nodes + index * NODE_BYTES;
  const children = RUNS + depth * LEVEL_BYTES;
  memory.fill(node, 0, NODE_BYTES);
  // A spare lane's box is inside out, so that no ray crosses it.
  v128.store(node, splat(f32.MAX_VALUE));
  let leafBits = 0;
  const childCount = runSize(run) > 0 ? divideInFour(run, children, depth) : 0;
  for (let lane = 0; lane < childCount; lane++) {
    const child = children + lane * RUN_BYTES;
    for (let axis = 0; axis < 3; axis++) {
      store<f32>(node + axis * NODE_AXIS_BYTES + 4 * lane, load<f32>(child + 4 * axis));
      store<f32>(node + axis * NODE_AXIS_BYTES + 4 * lane, load<f32>(child + 4 * axis, 16), 16);
    }
    const isLeaf = runSize(child) <= 4;
    leafBits |= i32(isLeaf) << lane;
    store<i32>(node + 4 * lane, (isLeaf ? buildLeaf(child) : buildNode(child, depth + 1)) << 8, NODE_CHILDREN);
  }
  store<u32>(node, sortingFor(leafBits), NODE_SORTING);
  return index;
}

/** Divides the largest part again and again, until there are four or none is worth dividing. Returns their number. */
function divideInFour(run: usize, parts: usize, depth: i32): i32 {
  const first = parts + 4 * RUN_BYTES;
  const second = first + RUN_BYTES;
  memory.copy(parts, run, RUN_BYTES);
  let count = 1;
  let settledBits = 0;
  while (count < 4) {
    let largest = -1;
    for (let index = 0; index < count; index++) {
      const candidate = parts + index * RUN_BYTES;
      if ((settledBits >> index) & 1 || runSize(candidate) < 2) continue;
      if (largest < 0 || boxArea(candidate) > boxArea(parts + largest * RUN_BYTES)) largest = index;
    }
    if (largest < 0) break;
    const part = parts + largest * RUN_BYTES;
    const start = load<usize>(part, RUN_START);
    const middle = divide(part, depth);
    setRun(first, start, middle);
    setRun(second, middle, start + runSize(part) * BOX_BYTES);
    // What fits in one leaf is better as two only if they are smaller by a good deal.
    if (runSize(part) <= 4 && boxArea(first) + boxArea(second) > 0.7 * boxArea(part)) {
      settledBits |= 1 << largest;
    } else {
      memory.copy(part, first, RUN_BYTES);
      memory.copy(parts + count++ * RUN_BYTES, second, RUN_BYTES);
    }
  }
  return count;
}

function buildLeaf(run: usize): i32 {
  for (let lane = 0; lane < 4; lane++) {
    // Spare lanes repeat the last triangle.
    const box = load<usize>(run, RUN_START) + min(lane, runSize(run) - 1) * BOX_BYTES;
    storeTriangle(leaves + leafCount * LEAF_BYTES + 4 * lane, i32(load<f32>(box, 12)));
  }
  return leafCount++;
}
