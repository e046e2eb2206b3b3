import { BLENDED_PARAMETERS, blendedBands } from "../../../acoustics/bass/wave-figures.ts";
import type { Material } from "../../../acoustics/material.ts";
import type { Parameters } from "../../../acoustics/parameters/iso-3382.ts";
import { type AbsorptionPredictor, absorptionPredictor } from "../../../acoustics/parameters/slopes.ts";
import { mean } from "../../../base/statistics.ts";
import { traceWithWaves, wavesFor } from "../../../pipeline/trace/add-waves.ts";
import { type RunOptions, traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Predictions } from "./problem.ts";
import type { Target } from "./targets.ts";

/** One trace of the pairs that the targets name. */
export interface Trial {
  /** By surface. */
  materials: readonly Material[];
  predictions: Predictions;
  /** What the same trace predicts for other materials. */
  predictWith(materials: readonly Material[]): Predictions;
  converged: boolean;
}

interface Pair {
  source: number;
  receiver: number;
  estimate: Parameters;
  predict?: AbsorptionPredictor;
}

/** `stage` is what the progress is called. */
export async function runTrial(
  prepared: PreparedScene,
  targets: readonly Target[],
  materials: readonly Material[],
  stage: string,
  { runner, signal, onProgress }: RunOptions,
): Promise<Trial> {
  const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = prepared.model.room;
  const sources = [...new Set(targets.flatMap((target) => target.sources))];
  const pairs: Pair[] = [];
  let converged = true;
  for (const [done, source] of sources.entries()) {
    const receivers = [
      ...new Set(targets.flatMap((target) => (target.sources.includes(source) ? target.receivers : []))),
    ];
    const receiverPositions = receivers.map((receiver) => prepared.receivers[receiver].position);
    const job = { ...traceJobFor(prepared, source), materials, receiverPositions, parametersOnly: true };
    const report = (fraction: number): void => onProgress?.((done + fraction) / sources.length, stage);
    const waves = await wavesFor(prepared, job);
    const trace = await traceWithWaves(
      prepared,
      job,
      waves && targets.some((target) => isBlended(target, waves.upToHz)) ? waves : undefined,
      { runner, signal, onProgress: report },
    );
    converged &&= trace.converged;
    for (const [index, { field, estimate }] of trace.receivers.entries()) {
      const predict = absorptionPredictor(field, { names, areasSquareMetres, materials });
      pairs.push({ source, receiver: receivers[index], estimate, predict });
    }
  }

  const pairsByTarget = targets.map((target) =>
    [...pairs.keys()].filter(
      (at) => target.sources.includes(pairs[at].source) && target.receivers.includes(pairs[at].receiver),
    ),
  );
  const meansOverPairs = (figures: readonly (Parameters | undefined)[]): Predictions =>
    targets.map(({ parameter, band }, index) => {
      const values = pairsByTarget[index].flatMap((pair) => figures[pair]?.values[parameter][band] ?? []);
      return values.length > 0 ? mean(values) : null;
    });
  const predictions = meansOverPairs(pairs.map(({ estimate }) => estimate));
  const byRays = (others: readonly Material[]): Predictions =>
    meansOverPairs(pairs.map(({ predict }) => predict?.((surface, band) => others[surface].absorption[band])));
  // Only the rays give slopes, so what the waves add to a figure is held until the next trial.
  const fromWaves = byRays(materials).map((value, index) =>
    value === null ? 0 : (predictions[index] ?? value) - value,
  );
  return {
    materials,
    predictions,
    predictWith: (others) => byRays(others).map((value, index) => (value === null ? null : value + fromWaves[index])),
    converged,
  };
}

function isBlended({ parameter, band }: Target, upToHz: number): boolean {
  return BLENDED_PARAMETERS.includes(parameter) && blendedBands(upToHz).includes(band);
}
