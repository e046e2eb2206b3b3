import { isDeepStrictEqual } from "node:util";
import type { Material } from "../../../acoustics/material.ts";
import { InputError } from "../../../base/input-error.ts";
import type { RunOptions } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Predictions, Shifts } from "./problem.ts";
import { searchShifts } from "./search.ts";
import { aimFor, type Target } from "./targets.ts";
import { runTrial, type Trial } from "./trial.ts";
import { asWritten, chooseUnknowns, shiftBounds, shiftedMaterials } from "./unknowns.ts";

export interface FitOptions extends RunOptions {
  /** Names or globs of the surfaces that may change. By default all may, but those with an impedance. */
  vary?: readonly string[];
}

export interface Fit {
  /** By surface. */
  materials: readonly Material[];
  /** For each target. */
  before: Predictions;
  after: Predictions;
  /** Whether the traces behind both had enough rays. */
  converged: boolean;
}

/**
 * In log-odds. A tabulated coefficient of 0.1 may well be 0.06 or 0.16 in the building. A surface that the user
 * singles out may be another material altogether.
 */
const PLAUSIBLE_SHIFT = { tabulated: 0.5, singledOut: 2 };

/** The materials, near the scene's own, whose predictions come closest to the targets. */
export async function fitAbsorption(
  prepared: PreparedScene,
  targets: readonly Target[],
  options: FitOptions = {},
): Promise<Fit> {
  const { materials, keys, loaded } = prepared;
  const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = prepared.model.room;
  const unknowns = chooseUnknowns({ names, areasSquareMetres, materials, keys }, options.vary);
  const fittedBands = [...new Set(targets.map(({ band }) => band))];
  const materialsAt = (shifts: Shifts): Material[] => shiftedMaterials(materials, unknowns, shifts, fittedBands);

  let trialCount = 1;
  const first = await runTrial(prepared, targets, materials, "Trial 1", options);
  let latest = first;
  async function trialAt(shifts: Shifts): Promise<Trial> {
    const tried = asWritten(materialsAt(shifts), unknowns);
    if (!isDeepStrictEqual(tried, latest.materials)) {
      latest = await runTrial(prepared, targets, tried, `Trial ${++trialCount}`, options);
    }
    return latest;
  }

  const shifts = await searchShifts({
    targets: targets.map((target, index) => aimFor(target, first.predictions[index])),
    bounds: shiftBounds(materials, unknowns),
    plausibleShift: options.vary ? PLAUSIBLE_SHIFT.singledOut : PLAUSIBLE_SHIFT.tabulated,
    async trace(traced) {
      // The start differs from the scene only by rounding and bounds, so the scene's own trace serves if it has figures.
      const isStart = traced.flat().every((shift) => shift === 0) && !first.predictions.includes(null);
      const { predictWith } = isStart ? first : await trialAt(traced);
      return (near) => predictWith(materialsAt(near));
    },
  });
  const { materials: fitted, predictions: after, converged } = await trialAt(shifts);
  if (after.every((value) => value === null)) {
    throw new InputError(
      `${loaded.label}: none of the figures to fit can be predicted from its materials, so the search has no start. ` +
        "Render it, and see the reasons in results.json.",
    );
  }
  return { materials: fitted, before: first.predictions, after, converged: first.converged && converged };
}
