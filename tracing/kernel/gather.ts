// Sound that is scattered and then mirrored to a receiver. Mirror rays from the receivers leave a gather point wherever
// they hit, and a ray from the source that hits the same tile scatters into each: vertex merging (Georgiev et al., ACM
// TOG 31(6), 2012). One ray so serves thousands of the receiver's paths, where it would seldom meet a sphere.

import { FULLY_GATHERED_SCATTERING } from "../tuning";
import { materialMetBy } from "./absorb";
import { aimShadowRay, hitTallyOf, nextEnergy, queueContribution } from "./deposit";
import { copyCounts, countHit, countsOf, groupCount } from "./hits";
import { importanceOf } from "./importance";
import { triangleHitBy } from "./intersect";
import {
  BANDS_BYTES,
  DIRECTION_X,
  GATHER_POINT_BYTES,
  HIT_LEAF,
  LEAF_PLANES,
  LEAF_SURFACES,
  NONE,
  ORIGIN_X,
  REACH,
  WAVE_SIZE,
} from "./layout";
import { nearMetres, rainSquareMetres } from "./listen";
import { energyOf, FIRST_CHANCE, HEADING, MIRROR_ORDER, PATHS, TRAVELLED_METRES } from "./paths";
import { multiplyAdd, scaleBands, splat, sumLanes, vectorOf } from "./simd";
import { locateTiles, TILE_AREAS, TILE_KEYS, tileMetres } from "./tiles";

/** A point is the share of reflected energy that it passes on, by band, then these. */
const POINT_POSITION = BANDS_BYTES;
/** From the receiver, and negative if the point is near it. */
const POINT_METRES = BANDS_BYTES + 12;
const POINT_KEY = BANDS_BYTES + 16;
/** The address of the next point in its bucket, or 0. */
const POINT_NEXT = BANDS_BYTES + 20;
const POINT_RECEIVER = BANDS_BYTES + 24;
const POINT_HEADING = BANDS_BYTES + 28;
/** A point ends here unless its receiver tallies hits: the less room they take, the more of them stay in the cache. */
const POINT_COUNTS = 64;

let points: usize = 0;
export let pointsEnd: usize = 0;
export let pointCount = 0;
let buckets: usize = 0;
let bucketMask: u32 = 0;
let gatherSquareMetres: f32 = 0;

/** Forgets all points. New ones go from `address` up, and the caller sees to it that there is room. */
export function setGatherPoints(address: usize): void {
  points = address;
  pointsEnd = address;
  pointCount = 0;
  buckets = 0;
}

function pointBytesFor(receiver: i32): usize {
  return groupCount !== 0 && hitTallyOf(receiver) !== NONE ? GATHER_POINT_BYTES : POINT_COUNTS;
}

/** A little way back along the ray, so that a shadow ray from there cannot slip through a slit under a wall. */
function besideHit(path: usize): v128 {
  const reach = v128.load32_splat(path, REACH);
  const metres = f32x4.pmax(f32x4.sub(reach, splat(tileMetres / 4)), f32x4.mul(reach, splat(0.5)));
  return multiplyAdd(vectorOf(path + DIRECTION_X), metres, vectorOf(path + ORIGIN_X));
}

/**
 * The floor under a seat sends it much sound, but few rays hit so small a patch. So near a receiver its own rays
 * scatter too, and gather further off. A near point is left with the sound that no surface has scattered before.
 */
export function isNearReceiver(path: usize): bool {
  return load<f32>(path, TRAVELLED_METRES) + load<f32>(path, REACH) < nearMetres;
}

/** For the hits of `count` of the `rayCount` rays that a receiver sends all round. */
export function addGatherPoints(count: i32, receiver: i32, rayCount: f32): void {
  locateTiles(count);
  const pointBytes = pointBytesFor(receiver);
  for (let ray = 0; ray < count; ray++) {
    const path = PATHS + 4 * ray;
    const isNear = isNearReceiver(path);
    const isLeftToRain = rainSquareMetres > 0 && load<i32>(path, MIRROR_ORDER) === 0 && !isNear;
    if (load<i32>(path, HIT_LEAF) === NONE || isLeftToRain) continue;
    const triangle = triangleHitBy(path);
    const scattering = materialMetBy(path, triangle) + BANDS_BYTES;
    const low = f32x4.mul(v128.load(energyOf(ray)), v128.load(scattering));
    const high = f32x4.mul(v128.load(energyOf(ray), 16), v128.load(scattering, 16));
    // Between smooth walls a ray goes on for long, and roulette keeps its points few.
    const energy = sumLanes(f32x4.add(v128.load(energyOf(ray)), v128.load(energyOf(ray), 16)));
    const meanScattering = f32x4.extract_lane(f32x4.div(sumLanes(f32x4.add(low, high)), energy), 0);
    const chance = min<f32>(1, meanScattering / f32(FULLY_GATHERED_SCATTERING));
    if (!(load<f32>(path, FIRST_CHANCE) < chance)) continue;

    // A tile that scatters the power P has the radiance P / (π · area), and a ray stands for 4π / rayCount steradians.
    const share = splat(4 / (load<f32>(TILE_AREAS + 4 * ray) * rayCount * chance));
    const point = pointsEnd;
    v128.store(point, f32x4.mul(low, share));
    v128.store(point, f32x4.mul(high, share), 16);
    v128.store(point, besideHit(path), POINT_POSITION);
    const metres = load<f32>(path, TRAVELLED_METRES) + load<f32>(path, REACH);
    store<f32>(point, isNear ? -metres : metres, POINT_METRES);
    store<u32>(point, load<u32>(TILE_KEYS + 4 * ray), POINT_KEY);
    store<i32>(point, receiver, POINT_RECEIVER);
    store<u32>(point, load<u32>(path, HEADING), POINT_HEADING);
    if (pointBytes > usize(POINT_COUNTS)) {
      copyCounts(point + POINT_COUNTS, countsOf(ray));
      countHit(point + POINT_COUNTS, load<u32>(triangle, LEAF_SURFACES));
    }
    pointsEnd += pointBytes;
    pointCount++;
  }
}

/**
 * Files the points in a hash table at `address`, which holds `bucketCount` zeros: a power of two. Roulette thins
 * what they gather until it is as dense as the rays through a target of `squareMetres`.
 */
export function fileGatherPoints(address: usize, bucketCount: u32, squareMetres: f32): void {
  gatherSquareMetres = squareMetres;
  buckets = address;
  bucketMask = bucketCount - 1;
  for (let point = points; point < pointsEnd; point += pointBytesFor(load<i32>(point, POINT_RECEIVER))) {
    const bucket = bucketOf(load<u32>(point, POINT_KEY));
    store<usize>(point, load<usize>(bucket), POINT_NEXT);
    store<usize>(bucket, point);
  }
}

function bucketOf(key: u32): usize {
  return buckets + 4 * (key & bucketMask);
}

/** Pairs of a ray and a point. Each list is walked a step at a time for all rays, so that their waits for memory overlap. */
const WALKS = memory.data(8 * WAVE_SIZE + 8, 16);
const MATCHES = memory.data(8 * WAVE_SIZE + 8, 16);

/** Scatters each ray into the points of the tile that it has hit. This takes nothing from the ray. */
export function gather(count: i32): void {
  if (buckets === 0) return;
  locateTiles(count);
  let end = WALKS;
  for (let ray = 0; ray < count; ray++) {
    const point = load<usize>(bucketOf(load<u32>(TILE_KEYS + 4 * ray)));
    store<i32>(end, ray);
    store<usize>(end, point, 4);
    end += 8 * (i32(point !== 0) & i32(load<i32>(PATHS + 4 * ray, HIT_LEAF) !== NONE));
  }
  while (end > WALKS) {
    let nextEnd = WALKS;
    let matchEnd = MATCHES;
    for (let walk = WALKS; walk < end; walk += 8) {
      const ray = load<i32>(walk);
      const point = load<usize>(walk, 4);
      const next = load<usize>(point, POINT_NEXT);
      store<u64>(matchEnd, load<u64>(walk));
      matchEnd += 8 * i32(load<u32>(point, POINT_KEY) === load<u32>(TILE_KEYS + 4 * ray));
      store<i32>(nextEnd, ray);
      store<usize>(nextEnd, next, 4);
      nextEnd += 8 * i32(next !== 0);
    }
    for (let match = MATCHES; match < matchEnd; match += 8) merge(load<i32>(match), load<usize>(match, 4));
    end = nextEnd;
  }
}

/** A wall may stand on a tile, so a shadow ray joins the two hits. */
function merge(ray: i32, point: usize): void {
  const path = PATHS + 4 * ray;
  if (load<f32>(point, POINT_METRES) < 0 && load<i32>(path, MIRROR_ORDER) < 0) return;
  const triangle = triangleHitBy(path);
  const reflectance = materialMetBy(path, triangle);
  for (let half = 0; half < BANDS_BYTES; half += 16) {
    const reflected = f32x4.mul(v128.load(energyOf(ray) + half), v128.load(reflectance + half));
    v128.store(nextEnergy() + half, f32x4.mul(reflected, v128.load(point + half)));
  }
  const metres = load<f32>(path, TRAVELLED_METRES) + load<f32>(path, REACH) + abs(load<f32>(point, POINT_METRES));
  const chance = f32x4.pmin(f32x4.mul(importanceOf(nextEnergy(), metres), splat(gatherSquareMetres)), splat(1));
  if (!(load<f32>(path, FIRST_CHANCE) + 1e-8 < f32x4.extract_lane(chance, 0))) return;
  scaleBands(nextEnergy(), nextEnergy(), f32x4.div(splat(1), chance));
  aimShadowRay(besideHit(path), v128.load(point, POINT_POSITION), load<i32>(triangle, LEAF_PLANES));
  queueContribution(
    ray,
    point + POINT_COUNTS,
    load<i32>(point, POINT_RECEIVER),
    load<u32>(point, POINT_HEADING),
    metres,
  );
}
