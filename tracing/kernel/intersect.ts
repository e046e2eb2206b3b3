// Finds what a wave of rays hits. One ray at a time, a tree walk waits on memory and on mispredicted branches at
// every node. Here the rays share queues of (node, ray) and (leaf, ray) entries, so each loop is free of branches
// and its steps are independent of each other.
import { CACHED_TREE_BYTES } from "../tuning";
import {
  HIT_LEAF,
  LEAF_BYTES,
  LEAF_HEIGHT,
  LEAF_PLANES,
  LEAF_U,
  LEAF_V,
  NODE_AXIS_BYTES,
  NODE_BYTES,
  NODE_CHILDREN,
  NODE_SORTING,
  REACH,
  WAVE_SIZE,
} from "./layout";
import { ROW_BYTES, ROW_LEAF_BYTES, ROW_NODE_BYTES } from "./queues";
import {
  loadHits,
  RAY_DIRECTION,
  RAY_ENTRY_SIDES,
  RAY_HIT,
  RAY_INVERSE,
  RAY_ORIGIN,
  RAY_REACH,
  RAY_SHIFT,
  RAYS,
  storeRays,
} from "./ray-records";
import {
  dot,
  firstLane,
  fourthLane,
  multiplyAdd,
  secondLane,
  splat,
  swapHalves,
  swapNeighbours,
  thirdLane,
} from "./simd";
import { MAX_DEPTH } from "./split";

/** Entries are taken from the top of the stack a chunk at a time, which bounds the stack by the tree's depth. */
const CHUNK_BYTES = 2 * 4 * WAVE_SIZE;
/** The addresses of a chunk's nodes, and after them those of its rays. */
const CHUNK = memory.data(2 * CHUNK_BYTES, 64);
const LEAF_QUEUE_BYTES = 4 * CHUNK_BYTES + 16;
const LEAF_QUEUE_END = memory.data(LEAF_QUEUE_BYTES, 64) + LEAF_QUEUE_BYTES;
const NODE_STACK = memory.data(4 * CHUNK_BYTES * (MAX_DEPTH + 1), 64);
const LANE_NUMBERS = memory.data<u32>([0, 1, 2, 3], 16);
const FETCHED = memory.data(4, 4);

let nodes: usize = 0;
let leaves: usize = 0;
let outgrowsCache = false;
let stackTop: usize = 0;

export function setTree(nodeAddress: usize, leafAddress: usize, byteCount: u32): void {
  nodes = nodeAddress;
  leaves = leafAddress;
  outgrowsCache = byteCount > u32(CACHED_TREE_BYTES);
}

/** The address of lane 0 of a leaf. */
function leafAt(leaf: u32): usize {
  return leaves + leaf * LEAF_BYTES;
}

/** The address of the lane that a ray has hit. */
export function triangleHitBy(ray: usize): usize {
  return leafAt(load<u32>(ray, HIT_LEAF)) + 4 * (load<u32>(ray, REACH) & 3);
}

/** The same for four rays. */
export function trianglesHitBy(rays: usize): v128 {
  const leaf = i32x4.add(i32x4.splat(i32(leaves)), i32x4.shl(v128.load(rays, HIT_LEAF), ctz(LEAF_BYTES)));
  return i32x4.add(leaf, i32x4.shl(v128.and(v128.load(rays, REACH), i32x4.splat(3)), 2));
}

/** Sets each ray's REACH and HIT_LEAF. With `anyHit`, a ray stops at the first obstacle found, not the nearest. */
export function intersect(wave: usize, count: i32, anyHit: bool): void {
  for (let ray = 0; ray < count; ray += 4) {
    const numbers = i32x4.add(i32x4.splat(ray), v128.load(LANE_NUMBERS));
    storeRays(wave, ray, numbers);
    v128.store(NODE_STACK + 4 * ray, numbers);
  }
  stackTop = NODE_STACK + 4 * count;
  while (stackTop > NODE_STACK) {
    const chunkEnd = takeChunk();
    if (outgrowsCache) fetchNodes(chunkEnd);
    const leafQueue = visitNodes(chunkEnd);
    if (outgrowsCache) fetchLeaves(leafQueue);
    visitLeaves(leafQueue, anyHit ? u32.MAX_VALUE : u64.MAX_VALUE);
  }
  for (let ray = 0; ray < count; ray += 4) loadHits(wave, ray);
}

/** Returns the end of its nodes. */
function takeChunk(): usize {
  const byteCount = min<usize>(stackTop - NODE_STACK, CHUNK_BYTES);
  const start = stackTop - byteCount;
  const firstNode = i32x4.splat(i32(nodes));
  const firstRay = i32x4.splat(i32(RAYS));
  for (let offset: usize = 0; offset < byteCount; offset += 16) {
    const entries = v128.load(start + offset);
    v128.store(CHUNK + offset, i32x4.add(firstNode, i32x4.shl(i32x4.shr_u(entries, 8), ctz(NODE_BYTES))));
    v128.store(CHUNK + offset, i32x4.add(firstRay, i32x4.shr_u(i32x4.shl(entries, 24), 24 - RAY_SHIFT)), CHUNK_BYTES);
  }
  stackTop = start;
  return CHUNK + byteCount;
}

/** WebAssembly cannot prefetch. A loop that only reads each cache line has many more of them on their way at once. */
function fetchNodes(chunkEnd: usize): void {
  let bits: u32 = 0;
  for (let next = CHUNK; next < chunkEnd; next += 4) bits |= readTwoLines(load<usize>(next));
  store<u32>(FETCHED, bits);
}

function fetchLeaves(queue: usize): void {
  let bits: u32 = 0;
  for (let next = queue; next < LEAF_QUEUE_END; next += 4) {
    const leaf = leafAt(load<u32>(next) >> 8);
    bits |= readTwoLines(leaf) | readTwoLines(leaf + 128);
  }
  store<u32>(FETCHED, bits);
}

function readTwoLines(address: usize): u32 {
  return load<u32>(address) | load<u32>(address, 64);
}

function distancesTo(row: usize, origin: v128, inverse: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(row), origin), inverse);
}

/** The slab test on each entry's four boxes. Returns the start of the leaf queue. */
function visitNodes(chunkEnd: usize): usize {
  let nodeEnd = stackTop;
  let nextLeaves = LEAF_QUEUE_END - 16;
  for (let next = CHUNK; next < chunkEnd; next += 4) {
    const node = load<usize>(next);
    const ray = load<usize>(next, CHUNK_BYTES);
    const origin = v128.load(ray, RAY_ORIGIN);
    const inverse = v128.load(ray, RAY_INVERSE);
    const rowX = node + load<u8>(ray, RAY_ENTRY_SIDES);
    const rowY = node + load<u8>(ray, RAY_ENTRY_SIDES + 1) + NODE_AXIS_BYTES;
    const rowZ = node + load<u8>(ray, RAY_ENTRY_SIDES + 2) + 2 * NODE_AXIS_BYTES;

    // Read as integers, positive floats keep their order and negative ones lie below them. That is the cheaper way.
    let enter = i32x4.max_s(distancesTo(rowX, firstLane(origin), firstLane(inverse)), splat(0));
    enter = i32x4.max_s(enter, distancesTo(rowY, secondLane(origin), secondLane(inverse)));
    enter = i32x4.max_s(enter, distancesTo(rowZ, thirdLane(origin), thirdLane(inverse)));
    let leave = v128.load32_splat(ray, RAY_REACH);
    leave = i32x4.min_s(leave, distancesTo(rowX ^ 16, firstLane(origin), firstLane(inverse)));
    leave = i32x4.min_s(leave, distancesTo(rowY ^ 16, secondLane(origin), secondLane(inverse)));
    leave = i32x4.min_s(leave, distancesTo(rowZ ^ 16, thirdLane(origin), thirdLane(inverse)));

    // From far off, a flat box is entered and left at what rounds to one distance.
    const sorting = load<usize>(node, NODE_SORTING) + i32x4.bitmask(i32x4.gt_s(enter, leave)) * ROW_BYTES;
    const entries = i8x16.swizzle(v128.or(v128.load(node, NODE_CHILDREN), fourthLane(origin)), v128.load(sorting));
    v128.store(nodeEnd, entries);
    v128.store(nextLeaves, entries);
    nodeEnd += load<u32>(sorting, ROW_NODE_BYTES);
    nextLeaves -= load<u32>(sorting, ROW_LEAF_BYTES);
  }
  stackTop = nodeEnd;
  return nextLeaves + 16;
}

function visitLeaves(queue: usize, hitMask: u64): void {
  const firstLeaf = leaves;
  const laneNumbers = v128.load(LANE_NUMBERS);
  const laneBits = fourthLane(laneNumbers);
  for (let next = queue; next < LEAF_QUEUE_END; next += 4) {
    const entry = load<u32>(next);
    const ray = RAYS + ((entry & 255) << RAY_SHIFT);
    const leaf = firstLeaf + (entry >> 8) * LEAF_BYTES;
    const origin = v128.load(ray, RAY_ORIGIN);
    const direction = v128.load(ray, RAY_DIRECTION);
    let x = firstLane(origin);
    let y = secondLane(origin);
    let z = thirdLane(origin);
    const dx = firstLane(direction);
    const dy = secondLane(direction);
    const dz = thirdLane(direction);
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
    const missed = v128.or(outside, i32x4.eq(v128.load(leaf, LEAF_PLANES), fourthLane(direction)));

    // Read as unsigned integers, positive floats keep their order, and negative ones and NaNs lie beyond them all.
    let keys = v128.or(v128.andnot(v128.or(distance, missed), laneBits), laneNumbers);
    keys = i32x4.min_u(keys, swapHalves(keys));
    const nearest = u32(i32x4.extract_lane(i32x4.min_u(keys, swapNeighbours(keys)), 0));
    const hit = (u64(nearest) << 32) | (entry >> 8);
    const earlierHit = load<u64>(ray, RAY_HIT);
    store<u64>(ray, select<u64>(hit & hitMask, earlierHit, hit < earlierHit), RAY_HIT);
  }
}
