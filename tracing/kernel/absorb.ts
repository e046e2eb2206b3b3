// What a hit does to a ray's energy, whether it scatters or mirrors, and whether it goes on. Work on bands takes one ray
// at a time, and all other work takes four.
import { countHit, countsOf, groupCount } from "./hits";
import { importanceRows, maxMetres, scatteredShare } from "./importance";
import { angleTables, materialAtAngle } from "./incidence";
import { trianglesHitBy } from "./intersect";
import {
  BANDS_BYTES,
  HIT_LEAF,
  LEAF_BYTES,
  LEAF_HEIGHT,
  LEAF_PLANES,
  LEAF_SURFACES,
  MATERIAL_BYTES,
  NONE,
  OWN_PLANE,
  REACH,
  WAVE_SIZE,
} from "./layout";
import {
  energyOf,
  FIRST_CHANCE,
  GAIN,
  IMPORTANCE,
  IMPORTANCE_ROW,
  MATERIAL,
  MIRROR_ORDER,
  NORMAL_X,
  NORMAL_Y,
  NORMAL_Z,
  PATHS,
  SCATTERED,
  SECOND_CHANCE,
  TRAVELLED_METRES,
  TRIANGLE,
} from "./paths";
import { uniforms } from "./random";
import { multiplyAdd, splat, sumsOfFour } from "./simd";

/** The numbers of the rays that `absorb` ended, in rising order. */
export const ENDED = memory.data(4 * WAVE_SIZE + 4, 16);
/** Zeros, which are the triangle and the importances of a ray that has left the room or run out of time. */
const NOTHING = memory.data(LEAF_BYTES, 64);
/** For each ray, four parts of its importance, then four parts of the importance that scatters. */
const PARTS_BYTES = 32;
const PARTS = memory.data(WAVE_SIZE * PARTS_BYTES, 64);

let materials: usize = 0;

export function setMaterials(address: usize): void {
  materials = address;
}

/** The record of a triangle's material, as a ray finds it. It lasts until the next call. */
export function materialMetBy(path: usize, triangle: usize): usize {
  const surface = load<u32>(triangle, LEAF_SURFACES);
  const material = materials + surface * MATERIAL_BYTES;
  return angleTables ? materialAtAngle(material, surface, path, triangle) : material;
}

/** Draws two random numbers for each ray: the first for its branch, and the second for the roulette. */
export function drawChances(count: i32): void {
  for (let ray = 0; ray < count; ray += 4) {
    v128.store(PATHS + 4 * ray, uniforms(), FIRST_CHANCE);
    v128.store(PATHS + 4 * ray, uniforms(), SECOND_CHANCE);
  }
}

/** In place of a first chance: the two halves of a ray that takes both branches. */
export const MUST_SCATTER: f32 = -2;
export const MUST_MIRROR: f32 = 2;

/** Returns how many rays ended. */
export function absorb(count: i32): i32 {
  arrive(count);
  reflect(count);
  chooseBranches(count);
  return weightBands(count);
}

function arrive(count: i32): void {
  const nothing = i32x4.splat(i32(NOTHING));
  for (let path = PATHS; path < PATHS + 4 * count; path += 16) {
    const startMetres = v128.load(path, TRAVELLED_METRES);
    // The least step keeps time moving for a ray that is caught in a crack.
    const metres = f32x4.add(startMetres, f32x4.pmax(v128.load(path, REACH), f32x4.mul(startMetres, splat(1e-6))));
    const hasHit = v128.andnot(
      f32x4.lt(metres, splat(maxMetres)),
      i32x4.eq(v128.load(path, HIT_LEAF), i32x4.splat(NONE)),
    );
    v128.store(path, metres, TRAVELLED_METRES);
    v128.store(path, v128.bitselect(trianglesHitBy(path), nothing, hasHit), TRIANGLE);
    v128.store(path, v128.bitselect(importanceRows(metres), nothing, hasHit), IMPORTANCE_ROW);
  }
}

function reflect(count: i32): void {
  for (let ray = 0; ray < count; ray++) {
    const path = PATHS + 4 * ray;
    const triangle = load<usize>(path, TRIANGLE);
    store<u32>(path, load<u32>(triangle, LEAF_HEIGHT), NORMAL_X);
    store<u32>(path, load<u32>(triangle, LEAF_HEIGHT + 16), NORMAL_Y);
    store<u32>(path, load<u32>(triangle, LEAF_HEIGHT + 32), NORMAL_Z);
    store<u32>(path, load<u32>(triangle, LEAF_PLANES), OWN_PLANE);
    const surface = load<u32>(triangle, LEAF_SURFACES);
    if (groupCount) countHit(countsOf(ray), surface);
    const material = materials + surface * MATERIAL_BYTES;
    store<usize>(path, material, MATERIAL);
    const reflectance = angleTables ? materialAtAngle(material, surface, path, triangle) : material;

    const energy = energyOf(ray);
    const low = f32x4.mul(v128.load(energy), v128.load(reflectance));
    const high = f32x4.mul(v128.load(energy, 16), v128.load(reflectance, 16));
    v128.store(energy, low);
    v128.store(energy, high, 16);
    const lowImportance = f32x4.mul(low, v128.load(load<usize>(path, IMPORTANCE_ROW)));
    const highImportance = f32x4.mul(high, v128.load(load<usize>(path, IMPORTANCE_ROW), 16));
    const highScattering = f32x4.mul(highImportance, v128.load(material, BANDS_BYTES + 16));
    const parts = PARTS + ray * PARTS_BYTES;
    v128.store(parts, f32x4.add(lowImportance, highImportance));
    v128.store(parts, multiplyAdd(lowImportance, v128.load(material, BANDS_BYTES), highScattering), 16);
  }
}

/**
 * Scattering differs by band, but a ray takes one branch. It scatters with the share of its importance that scatters,
 * and each band is weighted by its own s over that chance. This is the balance heuristic over the bands (Veach 1997):
 * either branch keeps the ray's importance, so weights stay bounded. Under an importance of 1 the ray then plays
 * Russian roulette, and has the importance 0 if it lost.
 */
function chooseBranches(count: i32): void {
  const share = splat(scatteredShare);
  for (let ray = 0; ray < count; ray += 4) {
    const path = PATHS + 4 * ray;
    const whole = sumsOfFour(PARTS + ray * PARTS_BYTES, PARTS_BYTES);
    const scattering = sumsOfFour(PARTS + ray * PARTS_BYTES + 16, PARTS_BYTES);
    const everScattered = i32x4.shr_s(v128.load(path, MIRROR_ORDER), 31);
    const scatteredImportance = f32x4.mul(scattering, share);
    const mirroredImportance = f32x4.mul(f32x4.sub(whole, scattering), v128.bitselect(share, splat(1), everScattered));
    const importance = f32x4.add(scatteredImportance, mirroredImportance);

    const chance = v128.load(path, FIRST_CHANCE);
    const scatters = f32x4.lt(f32x4.mul(chance, importance), scatteredImportance);
    const branchImportance = v128.bitselect(scatteredImportance, mirroredImportance, scatters);
    // Half of a forked ray stands for its own branch alone.
    const ownImportance = v128.bitselect(branchImportance, importance, f32x4.gt(f32x4.abs(chance), splat(1)));
    const goesOn = f32x4.lt(f32x4.add(v128.load(path, SECOND_CHANCE), splat(1e-8)), ownImportance);
    v128.store(path, scatters, SCATTERED);
    v128.store(path, f32x4.div(f32x4.pmax(ownImportance, splat(1)), branchImportance), GAIN);
    v128.store(path, v128.and(ownImportance, goesOn), IMPORTANCE);
  }
}

/** Returns how many rays ended. */
function weightBands(count: i32): i32 {
  let endedCount = 0;
  for (let ray = 0; ray < count; ray++) {
    const path = PATHS + 4 * ray;
    const scattering = load<usize>(path, MATERIAL) + BANDS_BYTES;
    const mirrors = v128.andnot(splat(1), v128.load32_splat(path, SCATTERED));
    const gain = v128.load32_splat(path, GAIN);
    weightFourBands(energyOf(ray), scattering, mirrors, gain);
    weightFourBands(energyOf(ray) + 16, scattering + 16, mirrors, gain);
    store<i32>(ENDED + 4 * endedCount, ray);
    endedCount += i32(load<u32>(path, IMPORTANCE) === 0);
  }
  return endedCount;
}

function weightFourBands(energy: usize, scattering: usize, mirrors: v128, gain: v128): void {
  // |s − 0| when it scatters, and |s − 1| when it mirrors.
  const weighted = f32x4.mul(f32x4.mul(v128.load(energy), f32x4.abs(f32x4.sub(v128.load(scattering), mirrors))), gain);
  // Subnormal numbers are slow on many processors, and 200 dB down is silence.
  v128.store(energy, v128.and(weighted, f32x4.gt(weighted, splat(1e-20))));
}
