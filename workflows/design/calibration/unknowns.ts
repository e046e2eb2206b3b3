import { BAND_CENTRES_HZ, type BandValues, mapBands } from "../../../acoustics/bands.ts";
import type { Material } from "../../../acoustics/material.ts";
import { clamp } from "../../../base/clamp.ts";
import { InputError } from "../../../base/input-error.ts";
import { didYouMean } from "../../../base/nearest-word.ts";
import { roundTo } from "../../../base/round.ts";
import { mean, sum } from "../../../base/statistics.ts";
import { quote, quoteSome } from "../../../base/wording.ts";
import { matchesGlob } from "../../../geometry/names.ts";
import { toBandValues } from "../../../scene/materials/coefficients.ts";
import type { Interval } from "./bounded-least-squares.ts";
import type { Shifts } from "./problem.ts";

/** By surface. */
export interface Surfaces {
  names: readonly string[];
  areasSquareMetres: readonly number[];
  materials: readonly Material[];
  /** The key of the scene's materials that each one matched. */
  keys: readonly string[];
}

/**
 * Surfaces whose absorption moves together. An unknown shifts the log-odds ln(α / (1 − α)), which scales a small α
 * and the reflection of a large one, and never leaves 0 to 1.
 */
export type Unknown = readonly number[];

/** No building material is harder than the first, or softer than the second. */
export const ABSORPTION_BOUNDS: Interval = { min: 0.005, max: 0.99 };

/** Measurements cannot tell more apart. */
const MAX_UNKNOWNS = 12;

/** The surfaces that `patterns` name, or all that are free, with one unknown for those that share a material. */
export function chooseUnknowns(surfaces: Surfaces, patterns: readonly string[] | undefined): Unknown[] {
  const varied = new Set(
    patterns ? patterns.flatMap((pattern) => matching(pattern, surfaces)) : freeSurfaces(surfaces),
  );
  const byKey = new Map<string, number[]>();
  for (const surface of varied)
    byKey.set(surfaces.keys[surface], [...(byKey.get(surfaces.keys[surface]) ?? []), surface]);
  const absorptionArea = (unknown: Unknown): number =>
    sum(unknown.map((s) => surfaces.areasSquareMetres[s] * mean(surfaces.materials[s].absorption.map(withinBounds))));
  const unknowns = [...byKey.values()].sort((a, b) => absorptionArea(b) - absorptionArea(a));
  if (unknowns.length <= MAX_UNKNOWNS) return unknowns;
  return [...unknowns.slice(0, MAX_UNKNOWNS - 1), unknowns.slice(MAX_UNKNOWNS - 1).flat()];
}

/** An impedance says more than the table that a fit would put in its place, so it stays if anything else can change. */
function freeSurfaces({ materials }: Surfaces): number[] {
  const tabulated = [...materials.keys()].filter((surface) => !materials[surface].impedance);
  return tabulated.length > 0 ? tabulated : [...materials.keys()];
}

function matching(pattern: string, { names }: Surfaces): number[] {
  const found = [...names.keys()].filter((surface) => matchesGlob(pattern, names[surface]));
  if (found.length > 0) return found;
  const hint = didYouMean(pattern, names) || ` The model has ${quoteSome(names)}.`;
  throw new InputError(`--vary ${quote(pattern)} matches no surface.${hint}`);
}

function withinBounds(absorption: number): number {
  return clamp(absorption, ABSORPTION_BOUNDS.min, ABSORPTION_BOUNDS.max);
}

function logOdds(absorption: number): number {
  return Math.log(withinBounds(absorption) / (1 - withinBounds(absorption)));
}

/** By band and by unknown, the shifts past which none of its surfaces can move. */
export function shiftBounds(materials: readonly Material[], unknowns: readonly Unknown[]): Interval[][] {
  return mapBands((band) =>
    unknowns.map((unknown) => {
      const starts = unknown.map((surface) => logOdds(materials[surface].absorption[band]));
      return {
        min: logOdds(0) - starts.reduce((a, b) => Math.max(a, b)),
        max: logOdds(1) - starts.reduce((a, b) => Math.min(a, b)),
      };
    }),
  );
}

/**
 * The materials after the shifts, as tables. A band that is not among `fittedBands` follows those that are,
 * so that no material gets a kink where the measurements end.
 */
export function shiftedMaterials(
  materials: readonly Material[],
  unknowns: readonly Unknown[],
  shifts: Shifts,
  fittedBands: readonly number[],
): Material[] {
  const shifted = [...materials];
  for (const [index, unknown] of unknowns.entries()) {
    const table = Object.fromEntries(fittedBands.map((band) => [BAND_CENTRES_HZ[band], shifts[band][index]]));
    const byBand: BandValues = toBandValues(table, "shifts", Number);
    for (const surface of unknown) {
      const absorption = materials[surface].absorption.map((start, band) =>
        withinBounds(1 / (1 + Math.exp(-logOdds(start) - byBand[band]))),
      );
      shifted[surface] = { absorption, scattering: materials[surface].scattering };
    }
  }
  return shifted;
}

/** The materials as the fitted scene will hold them: the unknowns' to three decimals. */
export function asWritten(materials: readonly Material[], unknowns: readonly Unknown[]): Material[] {
  const varied = new Set(unknowns.flat());
  return materials.map((material, surface) =>
    varied.has(surface) ? { ...material, absorption: material.absorption.map((share) => roundTo(share, 3)) } : material,
  );
}
