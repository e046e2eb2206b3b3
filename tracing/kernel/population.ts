// Takes ended rays out of the wave, and puts copies of heavy ones in.

import { MAX_SPLIT_COPIES } from "../tuning";
import { ENDED, MUST_MIRROR, MUST_SCATTER } from "./absorb";
import { copyCounts, countsOf, groupCount } from "./hits";
import { COLUMN_BYTES, HIT_LEAF, ORIGIN_X, WAVE_SIZE } from "./layout";
import { energyOf, FIRST_CHANCE, IMPORTANCE, NORMAL_X, PATHS, SCATTERED, SECOND_CHANCE } from "./paths";
import { scaleBands, splat } from "./simd";

let splitImportance: f32 = 0;

/** A ray of more importance than this is heavy, and is forked or split. */
export function setSplitting(importance: f32): void {
  splitImportance = importance;
}

/**
 * A heavy ray takes both branches at its hit. Between smooth walls, the late sound would otherwise rest on the rare
 * rays that mirror fifty times running. Returns how many rays there are now.
 */
export function forkHeavyRays(liveCount: i32): i32 {
  let count = liveCount;
  for (let first = 0; first < liveCount; first += 4) {
    const heavy = f32x4.gt(v128.load(PATHS + 4 * first, IMPORTANCE), splat(splitImportance));
    for (let lanes = i32x4.bitmask(heavy); lanes; lanes &= lanes - 1) {
      const ray = first + ctz(lanes);
      if (ray >= liveCount || count === WAVE_SIZE) break;
      copyRay(ray, count);
      copyField(HIT_LEAF, ray, count);
      copyField(SECOND_CHANCE, ray, count);
      store<f32>(PATHS + 4 * ray, MUST_MIRROR, FIRST_CHANCE);
      store<f32>(PATHS + 4 * count++, MUST_SCATTER, FIRST_CHANCE);
    }
  }
  return count;
}

/** Returns how many rays are left. */
export function removeEndedRays(liveCount: i32, endedCount: i32): i32 {
  for (let index = endedCount - 1; index >= 0; index--) copyRay(--liveCount, load<i32>(ENDED + 4 * index));
  return liveCount;
}

/**
 * In a full hall, the late sound is that of the few rays that never met the audience, and they would make it noisy.
 * A ray is split only as it scatters, where its copies part ways, and only while the wave has room.
 */
export function splitHeavyRays(liveCount: i32): i32 {
  let count = liveCount;
  for (let first = 0; first < liveCount; first += 4) {
    const heavy = f32x4.gt(v128.load(PATHS + 4 * first, IMPORTANCE), splat(splitImportance));
    for (
      let lanes = i32x4.bitmask(v128.and(heavy, v128.load(PATHS + 4 * first, SCATTERED)));
      lanes;
      lanes &= lanes - 1
    ) {
      const ray = first + ctz(lanes);
      if (ray >= liveCount) break;
      const copies = min(
        i32(load<f32>(PATHS + 4 * ray, IMPORTANCE) / splitImportance),
        min(MAX_SPLIT_COPIES, WAVE_SIZE - count),
      );
      scaleBands(energyOf(ray), energyOf(ray), splat(1 / f32(copies + 1)));
      store<f32>(PATHS + 4 * ray, load<f32>(PATHS + 4 * ray, IMPORTANCE) / f32(copies + 1), IMPORTANCE);
      for (let copy = 0; copy < copies; copy++) copyRay(ray, count++);
    }
  }
  return count;
}

/** What a ray carries from bounce to bounce is two runs of columns: the first of the wave's, and the first of the path's. */
function copyRay(from: i32, to: i32): void {
  for (let column = ORIGIN_X; column < HIT_LEAF; column += COLUMN_BYTES) copyField(column, from, to);
  for (let column = NORMAL_X; column < FIRST_CHANCE; column += COLUMN_BYTES) copyField(column, from, to);
  copyField(IMPORTANCE, from, to);
  scaleBands(energyOf(to), energyOf(from), splat(1));
  if (groupCount) copyCounts(countsOf(to), countsOf(from));
}

function copyField(column: i32, from: i32, to: i32): void {
  store<u32>(PATHS + column + 4 * to, load<u32>(PATHS + column + 4 * from));
}
