import type { Material } from "../../../acoustics/material.ts";
import type { Estimate } from "../../../acoustics/parameters/estimate.ts";
import { InputError } from "../../../base/input-error.ts";
import { mean } from "../../../base/statistics.ts";
import { type RunOptions, traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { traceSource } from "../../../tracing/trace.ts";
import type { Predictions } from "./problem.ts";
import { searchShifts } from "./search.ts";
import type { Target } from "./targets.ts";
import { chooseUnknowns, shiftBounds, shiftedMaterials } from "./unknowns.ts";

export interface FitOptions extends RunOptions {
  /** Names or globs of the surfaces that may change. By default all may. */
  vary?: readonly string[];
}

export interface Fit {
  /** By surface. */
  materials: Material[];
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
  const { predict, hasConverged } = predictorFor(prepared, targets, options);

  const before = await predict(materials, "report");
  const shifts = await searchShifts({
    targets,
    bounds: shiftBounds(materials, unknowns),
    plausibleShift: options.vary ? PLAUSIBLE_SHIFT.singledOut : PLAUSIBLE_SHIFT.tabulated,
    predict: (tried, isProbe) =>
      predict(shiftedMaterials(materials, unknowns, tried, fittedBands), isProbe ? "probe" : "step"),
  });
  const fitted = shiftedMaterials(materials, unknowns, shifts, fittedBands);
  const after = await predict(fitted, "report");
  if (after.every((value) => value === null)) {
    throw new InputError(
      `${loaded.label}: none of the figures to fit can be predicted from its materials, so the search has no start. ` +
        "Render it, and see the reasons in results.json.",
    );
  }
  return { materials: fitted, before, after, converged: hasConverged() };
}

/** The rays of each kind of trace, from the number at which the first one converged. */
const RAYS_FOR = {
  report: (needed: number): number => needed,
  // A search takes dozens of traces, so in a room that is slow to converge it puts up with more noise.
  step: (needed: number): number => Math.min(needed, 1_000_000),
  // A probe's large shift stands clear of twice a step's noise.
  probe: (needed: number): number => Math.ceil(RAYS_FOR.step(needed) / 4),
};

type Purpose = keyof typeof RAYS_FOR;

interface Predictor {
  predict(materials: readonly Material[], purpose: Purpose): Promise<Predictions>;
  hasConverged(): boolean;
}

/** Traces the pairs that the targets name. If the scene sets the rays, every trace has that many. */
function predictorFor(
  prepared: PreparedScene,
  targets: readonly Target[],
  { runner, signal, onProgress }: RunOptions,
): Predictor {
  const sources = [...new Set(targets.flatMap((target) => target.sources))];
  const neededRays = new Map<number, number>();
  let trial = 0;
  let converged = true;

  async function traceByReceiver(
    source: number,
    materials: readonly Material[],
    purpose: Purpose,
  ): Promise<Map<number, Estimate>> {
    const receivers = [
      ...new Set(targets.flatMap((target) => (target.sources.includes(source) ? target.receivers : []))),
    ];
    const receiverPositions = receivers.map((receiver) => prepared.receivers[receiver].position);
    const job = { ...traceJobFor(prepared, source), materials, receiverPositions, parametersOnly: true };
    const needed = neededRays.get(source);
    job.rays ??= needed && RAYS_FOR[purpose](needed);
    const report = (fraction: number): void =>
      onProgress?.((sources.indexOf(source) + fraction) / sources.length, `Trial ${trial}`);
    const trace = await traceSource(prepared.model, job, { runner, signal, onProgress: report });
    if (purpose === "report") converged &&= trace.converged;
    neededRays.set(source, needed ?? trace.rays);
    return new Map(trace.receivers.map(({ estimate }, index) => [receivers[index], estimate]));
  }

  const predict: Predictor["predict"] = async (materials, purpose) => {
    trial++;
    const estimates: Estimates = new Map();
    for (const source of sources) estimates.set(source, await traceByReceiver(source, materials, purpose));
    return targets.map((target) => meanOverPairs(target, estimates));
  };
  return { predict, hasConverged: () => converged };
}

/** By source and then by receiver. */
type Estimates = Map<number, Map<number, Estimate>>;

function meanOverPairs({ sources, receivers, parameter, band }: Target, estimates: Estimates): number | null {
  const values = sources.flatMap((source) =>
    receivers.flatMap((receiver) => estimates.get(source)?.get(receiver)?.values[parameter][band] ?? []),
  );
  return values.length > 0 ? mean(values) : null;
}
