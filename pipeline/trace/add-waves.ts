import { mapBands } from "../../acoustics/bands.ts";
import { withWaveFigures } from "../../acoustics/bass/wave-figures.ts";
import { mean } from "../../base/statistics.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { type WaveSettings, waveSettingsOf } from "../../scene/waves.ts";
import { type SourceTrace, type TraceJob, type TraceOptions, traceSource } from "../../tracing/trace.ts";
import type { SharedGrid } from "../../waves/engine/stepper.ts";
import type { WavePlan } from "../../waves/plan.ts";
import { startAssistants } from "../threads/wave-assistants.ts";
import { searchEdgesOn } from "./edge-errand.ts";
import { estimateOn } from "./estimate-errand.ts";

export interface Waves extends WavePlan {
  matchDecay: boolean;
}

export interface WaveOptions extends TraceOptions {
  /** For each receiver, where its array's microphones are from it, in the room frame. */
  offsets?: readonly (readonly Vector3[])[];
  /** Whether the first receiver's field gets the room's modes and floor map. */
  findsStandingWaves?: boolean;
}

/** No larger room has audible modes at a bearable cost, so `"auto"` need not even load the solver. */
const MAX_AUTO_CUBIC_METRES = 1500;
/** A thread takes as long to start as this much work would. */
const LEAST_SHARED_UPDATES = 3e8;
/** For the progress bar alone: rays in a small room take about as long as this. */
const UPDATES_LIKE_TRACING = 1e9;

/** How a source's bass will be solved; undefined if by rays. A grid that is asked for and too large is refused. */
export async function wavesFor(prepared: PreparedScene, job: TraceJob): Promise<Waves | undefined> {
  const { loaded, model, volumeCubicMetres } = prepared;
  const settings = waveSettingsOf(loaded.scene.waves);
  if (!settings || loaded.scene.model.open || isHopeless(settings, volumeCubicMetres)) return undefined;
  const { planWaves } = await import("../../waves/plan.ts");
  const plan = planWaves(model.room, job, { ...settings, volumeCubicMetres, label: loaded.label });
  return plan && { ...plan, matchDecay: settings.matchDecay };
}

function isHopeless({ isOptional }: WaveSettings, volumeCubicMetres: number | null): boolean {
  return isOptional && (volumeCubicMetres ?? Infinity) > MAX_AUTO_CUBIC_METRES;
}

/** `traceSource`, and then the waves under the rays: a low band in each field, and its part in the figures. */
export async function traceWithWaves(
  prepared: PreparedScene,
  job: TraceJob,
  waves: Waves | undefined,
  options: WaveOptions,
): Promise<SourceTrace> {
  const { runner, signal, onProgress, offsets, findsStandingWaves } = options;
  const rayOptions: TraceOptions = {
    runner,
    signal,
    onProgress,
    searchEdges: (setting) => searchEdgesOn(runner, setting),
    estimateAll: (fields) => estimateOn(runner, fields),
  };
  // Without `matchDecay` the waves change only the sound, so a run for parameters can skip them.
  if (!waves || (job.parametersOnly && !waves.matchDecay)) return traceSource(prepared.model, job, rayOptions);
  const rayShare = UPDATES_LIKE_TRACING / (UPDATES_LIKE_TRACING + waves.updateCount);
  const trace = await traceSource(prepared.model, job, {
    ...rayOptions,
    onProgress: (done) => onProgress?.(rayShare * done),
  });

  const { solveWaves } = await import("../../waves/solve.ts");
  const receivers = trace.receivers.map(({ field }, index) => ({
    position: field.receiverPosition,
    seesSource: field.arrivals.some(({ surfaces }) => surfaces.length === 0),
    offsets: offsets?.[index] ?? [],
  }));
  const decaySeconds = waves.matchDecay ? meanDecaySeconds(trace) : undefined;
  const threadCount = waves.updateCount > LEAST_SHARED_UPDATES ? (runner?.threadCount ?? 1) : 1;
  const { lowBands, standingWaves } = await solveWaves(
    waves,
    job,
    { receivers, decaySeconds, parametersOnly: job.parametersOnly, findsStandingWaves },
    {
      signal,
      recruit: threadCount > 1 ? (grid: SharedGrid) => startAssistants(grid, threadCount) : undefined,
      onProgress: (done) => onProgress?.(1 - (1 - rayShare) * (1 - done)),
    },
  );
  const joined = trace.receivers.map(({ field, estimate }, index) => {
    const lowBand = lowBands[index];
    return {
      field: { ...field, ...(lowBand && { lowBand }), ...(index === 0 && standingWaves && { standingWaves }) },
      estimate: lowBand && waves.matchDecay ? withWaveFigures(estimate, field, lowBand) : estimate,
    };
  });
  return { ...trace, receivers: joined };
}

function meanDecaySeconds({ receivers }: SourceTrace): (number | null)[] {
  return mapBands((band) => {
    const known = receivers.flatMap(({ estimate }) => estimate.values.T30[band] ?? []);
    return known.length > 0 ? mean(known) : null;
  });
}
