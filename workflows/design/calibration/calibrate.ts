import { dirname } from "node:path";
import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { PARAMETER_NAMES, type ParameterName } from "../../../acoustics/parameters/names.ts";
import { InputError } from "../../../base/input-error.ts";
import { parseJson } from "../../../base/json/parse-json.ts";
import { mean } from "../../../base/statistics.ts";
import { quoteSome } from "../../../base/wording.ts";
import { isFolder } from "../../../pipeline/files/is-folder.ts";
import { loadTable } from "../../../pipeline/files/load-table.ts";
import { protectInputs } from "../../../pipeline/files/protect-inputs.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import type { ByBand } from "../../../pipeline/formats/values.ts";
import { resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { formatScene } from "../../../scene/format-scene.ts";
import { toBandTable } from "../../../scene/materials/coefficients.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { listSceneFiles } from "../../../scene/scene-files.ts";
import type { Scene, SceneInput } from "../../../scene/schema.ts";
import { SCENE_FORMAT } from "../../../scene/schema.ts";
import { type Fit, type FitOptions, fitAbsorption } from "./fit-absorption.ts";
import { fittedScene } from "./fitted-scene.ts";
import type { Predictions } from "./problem.ts";
import { targetsOfScene } from "./scene-limits.ts";
import { countedMiss, missInJnd, readTargets, type Target } from "./targets.ts";
import { ABSORPTION_BOUNDS } from "./unknowns.ts";

/** What `auralize calibrate --json` prints. */
export interface Calibration {
  version: 1;
  /** The absorption of each surface that changed. */
  changes: { surface: string; before: ByBand; after: ByBand }[];
  /** For each parameter and band, the mean absolute miss in just-noticeable differences; null if none is predicted. */
  fit: { parameter: ParameterName; before: ByBand<number | null>; after: ByBand<number | null> }[];
  warnings: string[];
}

/** Fits a scene's absorption to the figures in a table, or without one to its own target, and writes it to `outPath`. */
export async function calibrate(
  scenePath: string,
  tablePath: string | undefined,
  outPath: string,
  options: FitOptions = {},
): Promise<Calibration> {
  const written = SCENE_FORMAT.migrate(parseJson(await readInput(scenePath), scenePath), scenePath);
  const loaded = checkScene(written, { folder: dirname(scenePath), label: scenePath });
  const table =
    tablePath === undefined
      ? undefined
      : readTargets(await loadTable(tablePath), tablePath, {
          sources: loaded.scene.sources.map(({ name }) => name),
          receivers: loaded.scene.receivers.map(({ name }) => name),
        });
  // The seats take no part in the fit.
  const prepared = await prepareScene({ ...loaded, scene: { ...loaded.scene, seatMap: undefined } });
  const { targets, warnings } = table ?? targetsOfScene(prepared);
  const namedFiles = listSceneFiles(loaded.scene).map((path) => resolveScenePath(loaded, path));
  await protectInputs(outPath, [
    scenePath,
    tablePath ?? scenePath,
    ...namedFiles,
    ...prepared.inputs.map(({ path }) => path),
  ]);
  if (isFolder(outPath)) {
    throw new InputError(`${outPath}: it is a folder. Name the scene file to write, such as fitted.json.`);
  }

  const fit = await fitAbsorption(prepared, targets, options);
  const scene = await fittedScene(
    written as SceneInput,
    prepared,
    fit.materials,
    outPath,
    measuredBands(targets, options),
  );
  await writeWholeFile(outPath, formatScene(scene));
  const changes = changesOf(prepared, fit);
  return {
    version: 1,
    changes,
    fit: PARAMETER_NAMES.filter((name) => targets.some(({ parameter }) => parameter === name)).map((parameter) => ({
      parameter,
      before: meanMisses(parameter, targets, fit.before),
      after: meanMisses(parameter, targets, fit.after),
    })),
    warnings: [
      ...prepared.warnings,
      ...warnings,
      ...impedanceWarnings(prepared, fit, options),
      ...noiseWarnings(loaded.scene, fit),
      ...fitWarnings(targets, fit.after),
      ...limitWarnings(targets, fit.after),
      ...boundWarnings(changes),
    ],
  };
}

/** A limit is a wish and no measurement. So, most likely, is a figure for the whole room that chosen surfaces must meet. */
function measuredBands(targets: readonly Target[], { vary }: FitOptions): number[] {
  if (targets.some(({ bound }) => bound)) return [];
  return targets.filter(({ receivers }) => !vary || receivers.length === 1).map(({ band }) => band);
}

function changesOf({ model, materials }: PreparedScene, fit: Fit): Calibration["changes"] {
  return model.room.surfaceNames.flatMap((surface, index) => {
    const [before, after] = [materials[index].absorption, fit.materials[index].absorption];
    return before.join() === after.join() ? [] : [{ surface, before: toBandTable(before), after: toBandTable(after) }];
  });
}

/** The signed misses of one parameter's targets, by the centre of each band that has any. */
function missesByBand(name: ParameterName, targets: readonly Target[], found: Predictions): Map<number, number[]> {
  const byBand = new Map<number, number[]>();
  for (const [index, target] of targets.entries()) {
    if (target.parameter !== name) continue;
    const [centreHz, predicted] = [BAND_CENTRES_HZ[target.band], found[index]];
    const misses = byBand.get(centreHz) ?? [];
    if (predicted !== null) misses.push(countedMiss(target, missInJnd(target, predicted)));
    byBand.set(centreHz, misses);
  }
  return byBand;
}

function meanMisses(name: ParameterName, targets: readonly Target[], found: Predictions): ByBand<number | null> {
  const entries = [...missesByBand(name, targets, found)];
  return Object.fromEntries(
    entries.map(([centreHz, misses]) => [centreHz, misses.length > 0 ? mean(misses.map(Math.abs)) : null]),
  );
}

function impedanceWarnings({ model, materials }: PreparedScene, fit: Fit, { vary }: FitOptions): string[] {
  const namesOf = (isKept: boolean): string[] =>
    model.room.surfaceNames.filter(
      (_, surface) => materials[surface].impedance && isKept === Boolean(fit.materials[surface].impedance),
    );
  const [kept, replaced] = [vary ? [] : namesOf(true), namesOf(false)];
  const subject = (names: string[]): string => `the admittance or layers of ${quoteSome(names)}`;
  return [
    ...(kept.length > 0
      ? [`${subject(kept)} took no part in the fit. To fit a table in their place, use --vary.`]
      : []),
    ...(replaced.length > 0 ? [`${subject(replaced)} gave way to a table, which has no angle or phase.`] : []),
  ];
}

function noiseWarnings({ tracing }: Scene, { converged }: Fit): string[] {
  if (converged || tracing.rays === undefined) return [];
  return [
    "tracing.rays gives too few rays for the figures to settle, so chance may have led the search. Leave it out.",
  ];
}

/** Absorption should at least put right the room's mean reverberation time, or the mean of whatever stands for it. */
function fitWarnings(targets: readonly Target[], found: Predictions): string[] {
  const names = [...new Set(targets.map(({ parameter }) => parameter))];
  const reverberation = names.filter((name) => name === "T20" || name === "T30");
  const warnings = (reverberation.length > 0 ? reverberation : names).flatMap((name) => {
    const missed = [...missesByBand(name, targets, found)].filter(([, misses]) => Math.abs(mean(misses)) > 1);
    if (missed.length === 0) return [];
    return (
      `${name} is still noticeably off at ${missed.map(([centreHz]) => centreHz).join(", ")} Hz. ` +
      "Let more surfaces vary, or check the model's volume and scattering."
    );
  });
  const lost = found.filter((value) => value === null).length;
  return lost > 0
    ? [...warnings, `${lost} of the ${found.length} figures cannot be predicted, and were not fitted.`]
    : warnings;
}

/** A limit is missed by any amount, noticeable or not. */
function limitWarnings(targets: readonly Target[], found: Predictions): string[] {
  const missed = targets.flatMap((target, index) => {
    const { parameter, band, bound, value } = target;
    const predicted = found[index];
    if (!bound || predicted === null || countedMiss(target, missInJnd(target, predicted)) === 0) return [];
    return `${parameter} at ${BAND_CENTRES_HZ[band]} Hz is ${predicted.toPrecision(3)}, and should be ${bound} ${Number(value.toPrecision(3))}`;
  });
  return missed.length > 0 ? [`not every limit is met: ${missed.join("; ")}.`] : [];
}

function boundWarnings(changes: Calibration["changes"]): string[] {
  const isAtBound = (absorption: number): boolean =>
    absorption <= ABSORPTION_BOUNDS.min || absorption >= ABSORPTION_BOUNDS.max;
  const surfaces = changes.filter(({ after }) => Object.values(after).some(isAtBound)).map(({ surface }) => surface);
  if (surfaces.length === 0) return [];
  return [
    `the absorption of ${quoteSome(surfaces)} is at its bound of ${ABSORPTION_BOUNDS.min} or ${ABSORPTION_BOUNDS.max}.`,
  ];
}
