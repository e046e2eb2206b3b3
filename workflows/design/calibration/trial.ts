import type { Material } from "../../../acoustics/material.ts";
import type { Parameters } from "../../../acoustics/parameters/iso-3382.ts";
import { type AbsorptionPredictor, absorptionPredictor } from "../../../acoustics/parameters/slopes.ts";
import { mean } from "../../../base/statistics.ts";
import { type RunOptions, traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { traceSource } from "../../../tracing/trace.ts";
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
    const trace = await traceSource(prepared.model, job, { runner, signal, onProgress: report });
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
  return {
    materials,
    predictions: meansOverPairs(pairs.map(({ estimate }) => estimate)),
    predictWith: (others) =>
      meansOverPairs(pairs.map(({ predict }) => predict?.((surface, band) => others[surface].absorption[band]))),
    converged,
  };
}
