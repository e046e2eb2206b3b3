// A contribution to a receiver waits here with its shadow ray. When a wave of those is full they are traced together,
// and the unblocked contributions go into the histograms.
import { COUNTS_BYTES, copyCounts, countsOf, sampleWeight, tallyHits } from "./hits";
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
  RECEIVER_LATERAL_AXIS,
  RECEIVER_START_METRES,
  WAVE_BYTES,
  WAVE_SIZE,
} from "./layout";
import { energyOf } from "./paths";
import { addBands, scaleBands, splat } from "./simd";

/** A contribution is its energy by band, then these. */
const CONTRIBUTION_DIRECTION = BANDS_BYTES;
const CONTRIBUTION_RECEIVER = BANDS_BYTES + 12;
const CONTRIBUTION_BIN = BANDS_BYTES + 16;
const CONTRIBUTION_METRES = BANDS_BYTES + 20;
/** Its weight in the tally of hits. If that is not 0, the ray's counts follow. */
const CONTRIBUTION_HIT_WEIGHT = BANDS_BYTES + 24;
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

/** Each receiver's tally is its energy, lateral energy and lateral cosine energy by bin, then its energy by frame and cell. */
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

/** The next contribution counts only if the receiver sees the point at this offset, which lies on `plane` or NONE. */
export function aimShadowRay(x: f32, y: f32, z: f32, plane: i32): void {
  const line = SHADOW_RAYS + 4 * queuedCount;
  const distance: f32 = sqrt(x * x + y * y + z * z) + 1e-20;
  store<f32>(line, x / distance, DIRECTION_X);
  store<f32>(line, y / distance, DIRECTION_Y);
  store<f32>(line, z / distance, DIRECTION_Z);
  store<f32>(line, distance, REACH);
  store<i32>(line, plane, OWN_PLANE);
}

/** The unit vector to where the next contribution comes from. */
export function setArrivalDirection(x: f32, y: f32, z: f32): void {
  v128.store(CONTRIBUTIONS + queuedCount * CONTRIBUTION_BYTES, f32x4(x, y, z, 0), CONTRIBUTION_DIRECTION);
}

/** Queues `share` of a ray's energy, after a path of `arrivalMetres`. */
export function queueContribution(ray: i32, receiver: i32, arrivalMetres: f32, share: f32): void {
  const centre = receiverAt(receiver);
  const bin = max(0, i32((arrivalMetres - load<f32>(centre, RECEIVER_START_METRES)) * binsPerMetre));
  if (bin >= binCount || !(share < f32.MAX_VALUE)) return;
  const line = SHADOW_RAYS + 4 * queuedCount;
  store<f32>(line, load<f32>(centre), ORIGIN_X);
  store<f32>(line, load<f32>(centre, 4), ORIGIN_Y);
  store<f32>(line, load<f32>(centre, 8), ORIGIN_Z);
  const pending = CONTRIBUTIONS + queuedCount * CONTRIBUTION_BYTES;
  scaleBands(pending, energyOf(ray), splat(share));
  store<i32>(pending, receiver, CONTRIBUTION_RECEIVER);
  store<i32>(pending, bin, CONTRIBUTION_BIN);
  store<f32>(pending, arrivalMetres, CONTRIBUTION_METRES);
  const hitWeight = sampleWeight(bin);
  store<i32>(pending, hitWeight, CONTRIBUTION_HIT_WEIGHT);
  if (hitWeight) copyCounts(pending + CONTRIBUTION_COUNTS, countsOf(ray));
  if (++queuedCount === WAVE_SIZE) traceShadowRays();
}

export function traceShadowRays(): void {
  intersect(SHADOW_RAYS, queuedCount, true);
  for (let index = 0; index < queuedCount; index++) {
    if (load<i32>(SHADOW_RAYS + 4 * index, HIT_LEAF) === NONE) deposit(CONTRIBUTIONS + index * CONTRIBUTION_BYTES);
  }
  queuedCount = 0;
}

function deposit(pending: usize): void {
  const receiver = load<i32>(pending, CONTRIBUTION_RECEIVER);
  const bin = load<i32>(pending, CONTRIBUTION_BIN);
  const x = load<f32>(pending, CONTRIBUTION_DIRECTION);
  const y = load<f32>(pending, CONTRIBUTION_DIRECTION + 4);
  const z = load<f32>(pending, CONTRIBUTION_DIRECTION + 8);
  const axis = receiverAt(receiver) + RECEIVER_LATERAL_AXIS;
  const cosine = abs(x * load<f32>(axis) + y * load<f32>(axis, 4));
  const tally = tallies + receiver * (3 * binCount + frameCount * CELLS_PER_FRAME) * BANDS_BYTES;
  addBands(tally + bin * BANDS_BYTES, pending, splat(1));
  addBands(tally + (binCount + bin) * BANDS_BYTES, pending, splat(cosine * cosine));
  addBands(tally + (2 * binCount + bin) * BANDS_BYTES, pending, splat(cosine));
  const hitWeight = load<i32>(pending, CONTRIBUTION_HIT_WEIGHT);
  if (hitWeight) {
    const metres = load<f32>(pending, CONTRIBUTION_METRES);
    tallyHits(receiver, bin, pending, pending + CONTRIBUTION_COUNTS, metres, f32(hitWeight), cosine);
  }
  if (frameCount === 0) return;
  const cell = load<i32>(frameOfBin + 4 * bin) * CELLS_PER_FRAME + cellOf(x, y, z);
  addBands(tally + (3 * binCount + cell) * BANDS_BYTES, pending, splat(1));
}

/** The inverse of `directionInCell`. */
function cellOf(x: f32, y: f32, z: f32): i32 {
  if (abs(x) >= abs(y) && abs(x) >= abs(z)) return cellOnFace(x, y, z);
  return abs(y) >= abs(z) ? 32 + cellOnFace(y, z, x) : 64 + cellOnFace(z, x, y);
}

function cellOnFace(ahead: f32, down: f32, across: f32): i32 {
  const edge = abs(ahead) * (Mathf.SQRT2 - 1); // tan 22.5°
  const row = i32(down > -edge) + i32(down > 0) + i32(down > edge);
  return 16 * i32(ahead < 0) + 4 * row + i32(across > -edge) + i32(across > 0) + i32(across > edge);
}
