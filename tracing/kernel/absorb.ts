// What a hit does to a ray's energy, whether it scatters or mirrors, and whether it goes on.
import { countHit, countsOf, groupCount } from "./hits";
import { angleTables, materialAtAngle } from "./incidence";
import { triangleHitBy } from "./intersect";
import {
  BANDS_BYTES,
  HIT_LEAF,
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
  IMPORTANCE,
  MIRROR_ORDER,
  NORMAL_X,
  NORMAL_Y,
  NORMAL_Z,
  PATHS,
  SCATTERED,
  SECOND_CHANCE,
  TRAVELLED_METRES,
} from "./paths";
import { uniforms } from "./random";
import { multiplyAdd, splat, sumLanes, truncate } from "./simd";

/** The numbers of the rays that `absorb` ended, in rising order. */
export const ENDED = memory.data(4 * WAVE_SIZE + 4, 16);

let materials: usize = 0;
let importances: usize = 0;
let importanceStepsPerMetre: f32 = 0;
let maxMetres: f32 = 0;
let scatteredShare: f32 = 1;

export function setMaterials(address: usize): void {
  materials = address;
}

/** The record of a triangle's material, as a ray finds it. It lasts until the next call. */
export function materialMetBy(path: usize, triangle: usize): usize {
  const surface = load<u32>(triangle, LEAF_SURFACES);
  const material = materials + surface * MATERIAL_BYTES;
  return angleTables ? materialAtAngle(material, surface, path, triangle) : material;
}

/**
 * A table of the importance of a unit of energy by band, at equal steps of distance from 0 to past `limitMetres`.
 * Energy that has been scattered has `share` of that.
 */
export function setImportances(address: usize, stepMetres: f32, limitMetres: f32, share: f32): void {
  scatteredShare = share;
  importances = address;
  importanceStepsPerMetre = 1 / stepMetres;
  maxMetres = limitMetres;
}

/** The importance of the scattered energy at `energy` after a path of `metres`, in every lane. */
export function importanceOf(energy: usize, metres: f32): v128 {
  if (metres >= maxMetres) return splat(0);
  const byBand = importances + truncate(metres * importanceStepsPerMetre) * BANDS_BYTES;
  const low = f32x4.mul(v128.load(energy), v128.load(byBand));
  return f32x4.mul(sumLanes(multiplyAdd(v128.load(energy, 16), v128.load(byBand, 16), low)), splat(scatteredShare));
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
  let endedCount = 0;
  for (let ray = 0; ray < count; ray++) {
    const path = PATHS + 4 * ray;
    const leaf = load<i32>(path, HIT_LEAF);
    const startMetres = load<f32>(path, TRAVELLED_METRES);
    // The least step keeps time moving for a ray that is caught in a crack.
    const travelledMetres =
      startMetres + f32x4.extract_lane(f32x4.pmax(v128.load32_splat(path, REACH), splat(startMetres * 1e-6)), 0);
    let importance: f32 = 0;
    if (leaf !== NONE && travelledMetres < maxMetres) {
      const triangle = triangleHitBy(path);
      store<f32>(path, travelledMetres, TRAVELLED_METRES);
      store<u32>(path, load<u32>(triangle, LEAF_HEIGHT), NORMAL_X);
      store<u32>(path, load<u32>(triangle, LEAF_HEIGHT + 16), NORMAL_Y);
      store<u32>(path, load<u32>(triangle, LEAF_HEIGHT + 32), NORMAL_Z);
      store<u32>(path, load<u32>(triangle, LEAF_PLANES), OWN_PLANE);
      const surface = load<u32>(triangle, LEAF_SURFACES);
      if (groupCount) countHit(countsOf(ray), surface);
      const material = materialMetBy(path, triangle);
      const step = truncate(travelledMetres * importanceStepsPerMetre);
      importance = reflect(path, energyOf(ray), material, importances + step * BANDS_BYTES);
    }
    store<f32>(path, importance, IMPORTANCE);
    store<i32>(ENDED + 4 * endedCount, ray);
    endedCount += i32(importance === 0);
  }
  return endedCount;
}

/**
 * Scattering differs by band, but a ray takes one branch. It scatters with the share of its importance that scatters,
 * and each band is weighted by its own s over that chance. This is the balance heuristic over the bands (Veach 1997):
 * either branch keeps the ray's importance, so weights stay bounded. Under an importance of 1 the ray then plays
 * Russian roulette. Returns its importance, or 0 if it lost.
 */
function reflect(path: usize, energy: usize, material: usize, importanceByBand: usize): f32 {
  const low = f32x4.mul(v128.load(energy), v128.load(material));
  const high = f32x4.mul(v128.load(energy, 16), v128.load(material, 16));
  const lowScattering = v128.load(material, BANDS_BYTES);
  const highScattering = v128.load(material, BANDS_BYTES + 16);
  const lowImportance = f32x4.mul(low, v128.load(importanceByBand));
  const highImportance = f32x4.mul(high, v128.load(importanceByBand, 16));
  const whole = sumLanes(f32x4.add(lowImportance, highImportance));
  const scattering = sumLanes(multiplyAdd(lowImportance, lowScattering, f32x4.mul(highImportance, highScattering)));
  const everScattered = i32x4.shr_s(v128.load32_splat(path, MIRROR_ORDER), 31);
  const mirroredShare = v128.bitselect(splat(scatteredShare), splat(1), everScattered);
  const scatteredImportance = f32x4.mul(scattering, splat(scatteredShare));
  const mirroredImportance = f32x4.mul(f32x4.sub(whole, scattering), mirroredShare);
  const importance = f32x4.add(scatteredImportance, mirroredImportance);

  const chance = v128.load32_splat(path, FIRST_CHANCE);
  const scatters = f32x4.lt(f32x4.mul(chance, importance), scatteredImportance);
  const branchImportance = v128.bitselect(scatteredImportance, mirroredImportance, scatters);
  // Half of a forked ray stands for its own branch alone.
  const ownImportance = v128.bitselect(branchImportance, importance, f32x4.gt(f32x4.abs(chance), splat(1)));
  const gain = f32x4.div(f32x4.pmax(ownImportance, splat(1)), branchImportance);
  // |s − 0| when it scatters, and |s − 1| when it mirrors.
  const mirrors = v128.andnot(splat(1), scatters);
  v128.store(energy, flushTiny(f32x4.mul(f32x4.mul(low, f32x4.abs(f32x4.sub(lowScattering, mirrors))), gain)));
  v128.store(energy, flushTiny(f32x4.mul(f32x4.mul(high, f32x4.abs(f32x4.sub(highScattering, mirrors))), gain)), 16);
  store<i32>(path, i32x4.extract_lane(scatters, 0), SCATTERED);
  const goesOn = f32x4.lt(f32x4.add(v128.load32_splat(path, SECOND_CHANCE), splat(1e-8)), ownImportance);
  return f32x4.extract_lane(v128.and(ownImportance, goesOn), 0);
}

/** Subnormal numbers are slow on many processors, and 200 dB down is silence. */
function flushTiny(energy: v128): v128 {
  return v128.and(energy, f32x4.gt(energy, splat(1e-20)));
}
