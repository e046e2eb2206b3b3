// The ray loop, in AssemblyScript for WebAssembly SIMD. It allocates nothing: the caller lays out the memory past
// HEAP_START and hands over addresses.
import { absorb, drawChances, MUST_MIRROR } from "./absorb";
import { tallyDecay } from "./decay";
import { receiverAt } from "./deposit";
import { addGatherPoints, gather, isNearReceiver } from "./gather";
import { headingOf } from "./heading";
import { clearCounts, groupCount } from "./hits";
import { intersect } from "./intersect";
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  EMPTY_SEQUENCE,
  LAUNCH_BYTES,
  LAUNCH_ENERGY,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  OWN_PLANE,
  REACH,
  WAVE_BYTES,
  WAVE_SIZE,
} from "./layout";
import { listen } from "./listen";
import {
  energyOf,
  FIRST_CHANCE,
  HEADING,
  IMPORTANCE,
  MIRROR_ORDER,
  PATHS,
  SCATTERED,
  SEQUENCE,
  TRAVELLED_METRES,
} from "./paths";
import { forkHeavyRays, removeEndedRays, splitHeavyRays } from "./population";
import { scaleBands, splat } from "./simd";
import { turn } from "./turn";

export { setMaterials } from "./absorb";
export { buildTree, leafCount, nodeCount } from "./build";
export { segmentCount, segmentMetres, setDecayTally } from "./decay";
export { setReceivers, setTallies, traceShadowRays } from "./deposit";
export { setExamined } from "./examined";
export { fileGatherPoints, pointCount, pointsEnd, setGatherPoints } from "./gather";
export { setGroups, setHitTallies } from "./hits";
export { setImportances } from "./importance";
export { setAngleTables } from "./incidence";
export { intersect, setTree } from "./intersect";
export { setListening, setSphere } from "./listen";
export { extendHash } from "./path-hash";
export { setSplitting } from "./population";
export { RANDOM_STATE } from "./random";
export { setTiles } from "./tiles";
export { setMesh } from "./triangle";
export { setBackOff } from "./turn";

export const LAUNCHES = memory.data(WAVE_SIZE * LAUNCH_BYTES, 64);
/** A wave for the caller's own rays. */
export const SPARE_WAVE = memory.data(WAVE_BYTES, 64);
export const HEAP_START = __heap_base;

/** Adds `count` rays from LAUNCHES, all leaving one point, to the live ones. */
export function launch(liveCount: i32, count: i32, x: f32, y: f32, z: f32): void {
  for (let index = 0; index < count; index++) {
    const path = PATHS + 4 * (liveCount + index);
    const record = LAUNCHES + index * LAUNCH_BYTES;
    store<f32>(path, x, ORIGIN_X);
    store<f32>(path, y, ORIGIN_Y);
    store<f32>(path, z, ORIGIN_Z);
    store<f32>(path, load<f32>(record), DIRECTION_X);
    store<f32>(path, load<f32>(record, 4), DIRECTION_Y);
    store<f32>(path, load<f32>(record, 8), DIRECTION_Z);
    store<f32>(path, f32.MAX_VALUE, REACH);
    store<i32>(path, NONE, OWN_PLANE);
    store<f32>(path, 0, TRAVELLED_METRES);
    store<i32>(path, 0, SCATTERED);
    store<f32>(path, 0, IMPORTANCE);
    store<i32>(path, 0, MIRROR_ORDER);
    store<i32>(path, EMPTY_SEQUENCE, SEQUENCE);
    scaleBands(energyOf(liveCount + index), record + LAUNCH_ENERGY, splat(1));
    if (groupCount) clearCounts(liveCount + index);
  }
}

/** Takes every live ray through one bounce, and returns how many are left. */
export function bounce(liveCount: i32): i32 {
  intersect(PATHS, liveCount, false);
  listen(liveCount);
  gather(liveCount);
  tallyDecay(liveCount);
  drawChances(liveCount);
  liveCount = forkHeavyRays(liveCount);
  const endedCount = absorb(liveCount);
  liveCount = splitHeavyRays(removeEndedRays(liveCount, endedCount));
  turn(liveCount);
  return liveCount;
}

/** The same for the `rayCount` rays of a receiver, which leave gather points. */
export function bounceFromReceiver(liveCount: i32, receiver: i32, rayCount: f32): i32 {
  intersect(PATHS, liveCount, false);
  for (let path = PATHS; path < PATHS + 4 * liveCount; path += 4) {
    if (load<i32>(path, MIRROR_ORDER) !== 0) continue;
    const heading = headingOf(
      receiverAt(receiver),
      load<f32>(path, DIRECTION_X),
      load<f32>(path, DIRECTION_Y),
      load<f32>(path, DIRECTION_Z),
    );
    store<u32>(path, heading, HEADING);
  }
  drawChances(liveCount);
  addGatherPoints(liveCount, receiver, rayCount);
  for (let path = PATHS; path < PATHS + 4 * liveCount; path += 4) {
    if (!isNearReceiver(path)) store<f32>(path, MUST_MIRROR, FIRST_CHANCE);
  }
  liveCount = removeEndedRays(liveCount, absorb(liveCount));
  turn(liveCount);
  return liveCount;
}
