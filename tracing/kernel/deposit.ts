// A contribution to a receiver waits here with its shadow ray. When a wave of those is full they are traced together,
// and the unblocked contributions go into the histograms.
import { directionCellOf, lateralCosineOf } from "./heading";
import { addCounts, COUNTS_BYTES, copyCounts, countsOf, sampleWeight, tallyHits } from "./hits";
import { intersect } from "./intersect";
import {
  BANDS_BYTES,
  CELLS_PER_FRAME,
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
  RECEIVER_BYTES,
  RECEIVER_HIT_TALLY,
  RECEIVER_START_METRES,
  WAVE_BYTES,
  WAVE_SIZE,
} from "./layout";
import { addBands, splat, sumLanes, truncate } from "./simd";

/** A contribution is its energy by band, then these. */
const CONTRIBUTION_HEADING = BANDS_BYTES;
const CONTRIBUTION_RECEIVER = BANDS_BYTES + 4;
const CONTRIBUTION_BIN = BANDS_BYTES + 8;
const CONTRIBUTION_METRES = BANDS_BYTES + 12;
/** Its weight in the tally of hits. If that is not 0, the ray's counts follow. */
const CONTRIBUTION_HIT_WEIGHT = BANDS_BYTES + 16;
const CONTRIBUTION_COUNTS = 64;
const CONTRIBUTION_BYTES = CONTRIBUTION_COUNTS + COUNTS_BYTES;
const CONTRIBUTIONS = memory.data(WAVE_SIZE * CONTRIBUTION_BYTES, 64);
const SHADOW_RAYS = memory.data(WAVE_BYTES, 64);
let queuedCount = 0;

let receivers: usize = 0;
export let receiverCount = 0;
let tallies: usize = 0;
let binCount = 0;
let binsPerMetre: f32 = 0;
let frameOfBin: usize = 0;
let frameCount = 0;

export function setReceivers(address: usize, count: i32): void {
  receivers = address;
  receiverCount = count;
  queuedCount = 0;
}

/**
 * Each receiver's tally is its bins, then its energy by frame and cell. A bin's energy, lateral energy and lateral
 * cosine energy lie side by side, to be fetched from memory together.
 */
export function setTallies(address: usize, bins: i32, binMetres: f32, frameTable: usize, frames: i32): void {
  tallies = address;
  binCount = bins;
  binsPerMetre = 1 / binMetres;
  frameOfBin = frameTable;
  frameCount = frames;
}

export function receiverAt(receiver: i32): usize {
  return receivers + receiver * RECEIVER_BYTES;
}

export function hitTallyOf(receiver: i32): i32 {
  return truncate(load<f32>(receiverAt(receiver), RECEIVER_HIT_TALLY));
}

/** The next contribution counts only if one point sees the other. Faces in `plane`, unless it is NONE, hide nothing. */
export function aimShadowRay(from: v128, to: v128, plane: i32): void {
  const line = SHADOW_RAYS + 4 * queuedCount;
  const offset = f32x4.replace_lane(f32x4.sub(to, from), 3, 1e-10);
  const distance = f32x4.sqrt(sumLanes(f32x4.mul(offset, offset)));
  const direction = f32x4.div(offset, distance);
  store<f32>(line, f32x4.extract_lane(from, 0), ORIGIN_X);
  store<f32>(line, f32x4.extract_lane(from, 1), ORIGIN_Y);
  store<f32>(line, f32x4.extract_lane(from, 2), ORIGIN_Z);
  store<f32>(line, f32x4.extract_lane(direction, 0), DIRECTION_X);
  store<f32>(line, f32x4.extract_lane(direction, 1), DIRECTION_Y);
  store<f32>(line, f32x4.extract_lane(direction, 2), DIRECTION_Z);
  store<f32>(line, f32x4.extract_lane(distance, 0), REACH);
  store<i32>(line, plane, OWN_PLANE);
}

/** Where the next contribution's energy by band is to be put. */
export function nextEnergy(): usize {
  return CONTRIBUTIONS + queuedCount * CONTRIBUTION_BYTES;
}

/** Queues that energy, after a path of `arrivalMetres`. It met what the ray has, and what `moreCounts` holds unless that is 0. */
export function queueContribution(ray: i32, moreCounts: usize, receiver: i32, heading: u32, arrivalMetres: f32): void {
  const position = (arrivalMetres - load<f32>(receiverAt(receiver), RECEIVER_START_METRES)) * binsPerMetre;
  const bin = max(0, truncate(position));
  const pending = nextEnergy();
  if (bin >= binCount || !(load<f32>(pending) < f32.MAX_VALUE)) return;
  store<i32>(pending, receiver, CONTRIBUTION_RECEIVER);
  store<u32>(pending, heading, CONTRIBUTION_HEADING);
  store<i32>(pending, bin, CONTRIBUTION_BIN);
  store<f32>(pending, arrivalMetres, CONTRIBUTION_METRES);
  const hitWeight = sampleWeight(bin) * i32(hitTallyOf(receiver) !== NONE);
  store<i32>(pending, hitWeight, CONTRIBUTION_HIT_WEIGHT);
  if (hitWeight) {
    copyCounts(pending + CONTRIBUTION_COUNTS, countsOf(ray));
    if (moreCounts) addCounts(pending + CONTRIBUTION_COUNTS, moreCounts);
  }
  if (++queuedCount === WAVE_SIZE) traceShadowRays();
}

/** The addresses of the contributions that nothing blocks, and of those among them whose hits are tallied. */
const HEARD = memory.data(4 * WAVE_SIZE + 4, 16);
const SAMPLED = memory.data(4 * WAVE_SIZE + 4, 16);

/** Many receivers' tallies outgrow the cache. Loops without branches let their waits for memory overlap. */
export function traceShadowRays(): void {
  intersect(SHADOW_RAYS, queuedCount, true);
  let heardEnd = HEARD;
  let sampledEnd = SAMPLED;
  for (let index = 0; index < queuedCount; index++) {
    const pending = CONTRIBUTIONS + index * CONTRIBUTION_BYTES;
    const isHeard = i32(load<i32>(SHADOW_RAYS + 4 * index, HIT_LEAF) === NONE);
    store<usize>(heardEnd, pending);
    store<usize>(sampledEnd, pending);
    heardEnd += 4 * isHeard;
    sampledEnd += 4 * (isHeard & i32(load<i32>(pending, CONTRIBUTION_HIT_WEIGHT) !== 0));
  }
  for (let at = HEARD; at < heardEnd; at += 4) deposit(load<usize>(at));
  for (let at = SAMPLED; at < sampledEnd; at += 4) depositHits(load<usize>(at));
  queuedCount = 0;
}

function deposit(pending: usize): void {
  const receiver = load<i32>(pending, CONTRIBUTION_RECEIVER);
  const bin = load<i32>(pending, CONTRIBUTION_BIN);
  const heading = load<u32>(pending, CONTRIBUTION_HEADING);
  const cosine = lateralCosineOf(heading);
  const tally = tallies + receiver * (3 * binCount + frameCount * CELLS_PER_FRAME) * BANDS_BYTES;
  const sums = tally + 3 * bin * BANDS_BYTES;
  addBands(sums, pending, splat(1));
  addBands(sums + BANDS_BYTES, pending, splat(cosine * cosine));
  addBands(sums + 2 * BANDS_BYTES, pending, splat(cosine));
  if (frameCount === 0) return;
  const cell = load<i32>(frameOfBin + 4 * bin) * CELLS_PER_FRAME + directionCellOf(heading);
  addBands(tally + (3 * binCount + cell) * BANDS_BYTES, pending, splat(1));
}

function depositHits(pending: usize): void {
  tallyHits(
    hitTallyOf(load<i32>(pending, CONTRIBUTION_RECEIVER)),
    load<i32>(pending, CONTRIBUTION_BIN),
    pending,
    pending + CONTRIBUTION_COUNTS,
    load<f32>(pending, CONTRIBUTION_METRES),
    f32(load<i32>(pending, CONTRIBUTION_HIT_WEIGHT)),
    lateralCosineOf(load<u32>(pending, CONTRIBUTION_HEADING)),
  );
}
