// How much a ray's energy matters, by band and by the distance that it has come.
import { BANDS_BYTES } from "./layout";
import { multiplyAdd, splat, sumLanes, truncate } from "./simd";

let importances: usize = 0;
let stepsPerMetre: f32 = 0;
export let maxMetres: f32 = 0;
export let scatteredShare: f32 = 1;

/**
 * A table of the importance of a unit of energy by band, at equal steps of distance from 0 to past `limitMetres`.
 * Energy that has been scattered has `share` of that.
 */
export function setImportances(address: usize, stepMetres: f32, limitMetres: f32, share: f32): void {
  scatteredShare = share;
  importances = address;
  stepsPerMetre = 1 / stepMetres;
  maxMetres = limitMetres;
}

/** The addresses of the table's rows for four paths. */
export function importanceRows(metres: v128): v128 {
  const steps = i32x4.trunc_sat_f32x4_s(f32x4.mul(metres, splat(stepsPerMetre)));
  return i32x4.add(i32x4.splat(i32(importances)), i32x4.shl(steps, ctz(BANDS_BYTES)));
}

/** The importance of the scattered energy at `energy` after a path of `metres`, in every lane. */
export function importanceOf(energy: usize, metres: f32): v128 {
  if (metres >= maxMetres) return splat(0);
  const byBand = importances + truncate(metres * stepsPerMetre) * BANDS_BYTES;
  const low = f32x4.mul(v128.load(energy), v128.load(byBand));
  return f32x4.mul(sumLanes(multiplyAdd(v128.load(energy, 16), v128.load(byBand, 16), low)), splat(scatteredShare));
}
