// Finds what a wave of rays hits. One ray at a time, a tree walk waits on memory and on mispredicted branches at
// every node. Here the rays share queues of (node, ray) and (leaf, ray) entries, so each loop is free of branches
// and its steps are independent of each other.
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  HIT_LEAF,
  INVERSE_X,
  INVERSE_Y,
  INVERSE_Z,
  LEAF_BYTES,
  LEAF_HEIGHT,
  LEAF_PLANES,
  LEAF_U,
  LEAF_V,
  NODE_BRANCH_BITS,
  NODE_BYTES,
  NODE_CENTRES,
  NODE_CHILDREN,
  NODE_HALF_SIZES,
  NODE_LEAF_BITS,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  OWN_PLANE,
  REACH,
  WAVE_SIZE,
} from "./layout";
import { dot, multiplyAdd, splat, swapHalves, swapNeighbours } from "./simd";
import { MAX_DEPTH } from "./split";

/** Entries are taken from the top of the stack a chunk at a time, which bounds the stack by the tree's depth. */
const CHUNK_BYTES = 2 * 4 * WAVE_SIZE;
const CHUNK = memory.data(CHUNK_BYTES, 64);
const LEAF_QUEUE = memory.data(4 * CHUNK_BYTES + 16, 64);
const NODE_STACK = memory.data(4 * CHUNK_BYTES * (MAX_DEPTH + 1), 64);

/** For each set of lanes, the byte order that packs them to the front. */
const PACKING = memory.data(16 * 16, 64);
for (let lanes = 0; lanes < 16; lanes++) {
  for (let lane = 0, packed = 0; lane < 4; lane++) {
    if ((lanes >> lane) & 1) store<u32>(PACKING + 16 * lanes + 4 * packed++, 0x03020100 + 0x04040404 * lane);
  }
}

let nodes: usize = 0;
let leaves: usize = 0;
let stackTop: usize = 0;

export function setTree(nodeAddress: usize, leafAddress: usize): void {
  nodes = nodeAddress;
  leaves = leafAddress;
}

/** The address of lane 0 of a leaf. */
function leafAt(leaf: u32): usize {
  return leaves + leaf * LEAF_BYTES;
}

/** The address of the lane that a ray has hit. */
export function triangleHitBy(ray: usize): usize {
  return leafAt(load<u32>(ray, HIT_LEAF)) + 4 * (load<u32>(ray, REACH) & 3);
}

/** Sets each ray's REACH and HIT_LEAF. With `anyHit`, a ray stops at the first obstacle found, not the nearest. */
export function intersect(wave: usize, count: i32, anyHit: bool): void {
  for (let ray = 0; ray < count; ray += 4) {
    const at = wave + 4 * ray;
    v128.store(at, inverse(v128.load(at, DIRECTION_X)), INVERSE_X);
    v128.store(at, inverse(v128.load(at, DIRECTION_Y)), INVERSE_Y);
    v128.store(at, inverse(v128.load(at, DIRECTION_Z)), INVERSE_Z);
    v128.store(at, i32x4.splat(NONE), HIT_LEAF);
    v128.store(NODE_STACK + 4 * ray, i32x4.add(i32x4.splat(ray), i32x4(0, 1, 2, 3)));
  }
  stackTop = NODE_STACK + 4 * count;
  while (stackTop > NODE_STACK) {
    const chunkBytes = min<usize>(stackTop - NODE_STACK, CHUNK_BYTES);
    stackTop -= chunkBytes;
    for (let offset: usize = 0; offset < chunkBytes; offset += 16)
      v128.store(CHUNK + offset, v128.load(stackTop + offset));
    visitLeaves(wave, visitNodes(wave, CHUNK + chunkBytes), anyHit ? 0 : ~0);
  }
}

/** Kept finite, so that a ray along an axis never meets 0 · ∞. */
function inverse(direction: v128): v128 {
  return f32x4.pmin(f32x4.pmax(f32x4.div(splat(1), direction), splat(-1e20)), splat(1e20));
}

/** The slab test on each entry's four boxes. Returns the end of the leaf queue. */
function visitNodes(wave: usize, chunkEnd: usize): usize {
  const firstNode = nodes;
  let nodeEnd = stackTop;
  let leafEnd = LEAF_QUEUE;
  for (let next = CHUNK; next < chunkEnd; next += 4) {
    const entry = load<u32>(next);
    const ray = wave + 4 * (entry & 255);
    const node = firstNode + (entry >> 8) * NODE_BYTES;

    let inverse = v128.load32_splat(ray, INVERSE_X);
    let middle = f32x4.mul(f32x4.sub(v128.load(node, NODE_CENTRES), v128.load32_splat(ray, ORIGIN_X)), inverse);
    let half = f32x4.mul(v128.load(node, NODE_HALF_SIZES), f32x4.abs(inverse));
    let enter = f32x4.pmax(f32x4.sub(middle, half), splat(0));
    let leave = f32x4.pmin(f32x4.add(middle, half), v128.load32_splat(ray, REACH));

    inverse = v128.load32_splat(ray, INVERSE_Y);
    middle = f32x4.mul(f32x4.sub(v128.load(node, NODE_CENTRES + 16), v128.load32_splat(ray, ORIGIN_Y)), inverse);
    half = f32x4.mul(v128.load(node, NODE_HALF_SIZES + 16), f32x4.abs(inverse));
    enter = f32x4.pmax(enter, f32x4.sub(middle, half));
    leave = f32x4.pmin(leave, f32x4.add(middle, half));

    inverse = v128.load32_splat(ray, INVERSE_Z);
    middle = f32x4.mul(f32x4.sub(v128.load(node, NODE_CENTRES + 32), v128.load32_splat(ray, ORIGIN_Z)), inverse);
    half = f32x4.mul(v128.load(node, NODE_HALF_SIZES + 32), f32x4.abs(inverse));
    enter = f32x4.pmax(enter, f32x4.sub(middle, half));
    leave = f32x4.pmin(leave, f32x4.add(middle, half));

    const crossed = i32x4.bitmask(f32x4.lt(enter, leave));
    const entries = v128.or(v128.load(node, NODE_CHILDREN), v128.and(v128.load32_splat(next), i32x4.splat(255)));
    nodeEnd = append(nodeEnd, entries, crossed & load<i32>(node, NODE_BRANCH_BITS));
    leafEnd = append(leafEnd, entries, crossed & load<i32>(node, NODE_LEAF_BITS));
  }
  stackTop = nodeEnd;
  return leafEnd;
}

function append(queueEnd: usize, entries: v128, lanes: i32): usize {
  v128.store(queueEnd, i8x16.swizzle(entries, v128.load(16 * lanes, PACKING)));
  return queueEnd + 4 * popcnt(lanes);
}

function visitLeaves(wave: usize, queueEnd: usize, reachMask: u32): void {
  const firstLeaf = leaves;
  for (let next = LEAF_QUEUE; next < queueEnd; next += 4) {
    const entry = load<u32>(next);
    const ray = wave + 4 * (entry & 255);
    const leaf = firstLeaf + (entry >> 8) * LEAF_BYTES;
    let x = v128.load32_splat(ray, ORIGIN_X);
    let y = v128.load32_splat(ray, ORIGIN_Y);
    let z = v128.load32_splat(ray, ORIGIN_Z);
    const dx = v128.load32_splat(ray, DIRECTION_X);
    const dy = v128.load32_splat(ray, DIRECTION_Y);
    const dz = v128.load32_splat(ray, DIRECTION_Z);
    const nx = v128.load(leaf, LEAF_HEIGHT);
    const ny = v128.load(leaf, LEAF_HEIGHT + 16);
    const nz = v128.load(leaf, LEAF_HEIGHT + 32);

    const depth = f32x4.sub(v128.load(leaf, LEAF_HEIGHT + 48), dot(nx, ny, nz, x, y, z));
    const distance = f32x4.div(depth, dot(nx, ny, nz, dx, dy, dz));
    x = multiplyAdd(dx, distance, x);
    y = multiplyAdd(dy, distance, y);
    z = multiplyAdd(dz, distance, z);
    const u = f32x4.sub(
      dot(v128.load(leaf, LEAF_U), v128.load(leaf, LEAF_U + 16), v128.load(leaf, LEAF_U + 32), x, y, z),
      v128.load(leaf, LEAF_U + 48),
    );
    const v = f32x4.sub(
      dot(v128.load(leaf, LEAF_V), v128.load(leaf, LEAF_V + 16), v128.load(leaf, LEAF_V + 32), x, y, z),
      v128.load(leaf, LEAF_V + 48),
    );
    const outside = i32x4.shr_s(v128.or(v128.or(u, v), f32x4.sub(splat(1), f32x4.add(u, v))), 31);
    const missed = v128.or(outside, i32x4.eq(v128.load(leaf, LEAF_PLANES), v128.load32_splat(ray, OWN_PLANE)));

    // Read as unsigned integers, positive floats keep their order, and negative ones and NaNs lie beyond them all.
    let keys = v128.or(v128.and(v128.or(distance, missed), i32x4.splat(~3)), i32x4(0, 1, 2, 3));
    keys = i32x4.min_u(keys, swapHalves(keys));
    const nearest = u32(i32x4.extract_lane(i32x4.min_u(keys, swapNeighbours(keys)), 0));
    // Of two leaves that are hit as near, the first in the tree wins, whichever is visited first.
    const reach = load<u32>(ray, REACH);
    const hitLeaf = load<u32>(ray, HIT_LEAF);
    const isNearer = nearest < reach + u32(entry >> 8 < hitLeaf);
    store<u32>(ray, select<u32>(nearest & reachMask, reach, isNearer), REACH);
    store<u32>(ray, select<u32>(entry >> 8, hitLeaf, isNearer), HIT_LEAF);
  }
}
