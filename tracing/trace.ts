import { mapBands } from "../acoustics/bands.ts";
import { meanEnergy } from "../acoustics/directivity.ts";
import { type BinnedField, binField, type Estimate, estimateBinned } from "../acoustics/parameters/estimate.ts";
import type { SoundField } from "../acoustics/sound-field.ts";
import { mixSeeds } from "../base/random.ts";
import { type EdgeSearch, type EdgeSetting, searchEdgesHere } from "./edge-search.ts";
import { type Resolution, resolutionOf, someReceiversOf, type TraceJob } from "./job.ts";
import type { PreparedRoom } from "./prepare.ts";
import { type BatchRunner, type Binning, CALLING_THREAD, tallyLengths } from "./scattered/batch.ts";
import { type PilotRun, runPilot } from "./scattered/pilot-run.ts";
import { binningFor, listeningFor } from "./scattered/plan.ts";
import { traceRound } from "./scattered/rounds.ts";
import { excessError, firstBudget, nextBudget, type RayBudget } from "./scattered/stopping.ts";
import { Totals } from "./scattered/totals.ts";
import { backTrace } from "./specular/back-trace.ts";
import { sphereFor } from "./sphere.ts";
import { BATCH_SEGMENTS, GROUP_COUNT, LENGTHENING, MAX_SUM_BYTES, MIN_BATCH_RAYS } from "./tuning.ts";

export type { BatchRunner, TraceJob };

type EstimateAll = (fields: Iterable<BinnedField>) => Promise<Estimate[]>;

const estimateHere: EstimateAll = async (fields) => Array.from(fields, estimateBinned);

export interface TraceOptions {
  /** Without one, the calling thread does all the work. The result is the same. */
  runner?: BatchRunner;
  /** Likewise for the paths by way of edges. */
  searchEdges?: (setting: EdgeSetting) => EdgeSearch;
  /** And for the receivers' parameters. */
  estimateAll?: EstimateAll;
  signal?: AbortSignal;
  /** Told the share done, which never falls. It is an estimate while the number of rays is open. */
  onProgress?: (fraction: number) => void;
}

export interface SourceTrace {
  receivers: { field: SoundField; estimate: Estimate }[];
  rays: number;
  /** Whether the standard errors are as small as the stopping rule asks, whether or not it set the number of rays. */
  converged: boolean;
}

/** The sound field and its parameters at each of the job's receivers. */
export async function traceSource(
  prepared: PreparedRoom,
  job: TraceJob,
  options: TraceOptions = {},
): Promise<SourceTrace> {
  const {
    runner = CALLING_THREAD,
    searchEdges = searchEdgesHere,
    estimateAll = estimateHere,
    signal,
    onProgress,
  } = options;
  let done = 0;
  const report = (fraction: number): void => {
    signal?.throwIfAborted();
    done = Math.max(done, fraction);
    onProgress?.(done);
  };
  signal?.throwIfAborted();
  const edges = job.diffraction ? searchEdges({ prepared, job, budget: resolutionOf(job).edgeBudget }) : undefined;
  // The pilot run measures the room as a whole, and can miss a slow decay in a part of it, such as a side chamber.
  for (let leastMetres = 0; ; ) {
    signal?.throwIfAborted();
    const pilot = runPilot(prepared.tree, job, leastMetres);
    const trace = await traceInTurns({ prepared, job, pilot, edges, estimateAll }, runner, report);
    if (trace) {
      onProgress?.(1);
      return trace;
    }
    leastMetres = LENGTHENING * pilot.transport.limitMetres;
  }
}

/** Gives undefined if the sound lasts longer than the pilot run predicted. */
async function traceInTurns(
  whole: Omit<Setting, "binning" | "resolution">,
  runner: BatchRunner,
  report: (fraction: number) => void,
): Promise<SourceTrace | undefined> {
  const { prepared, job, pilot } = whole;
  const resolution = resolutionOf(job);
  const binning = binningFor(prepared, job, resolution.binSeconds, pilot.transport.limitMetres);
  const receiverCount = job.receiverPositions.length;
  const bytesEach = 4 * GROUP_COUNT * tallyLengths(binning).histograms;
  const turnSize = Math.ceil(receiverCount / Math.ceil((receiverCount * bytesEach) / MAX_SUM_BYTES));

  const trace: SourceTrace = { receivers: [], rays: 0, converged: true };
  for (let first = 0; first < receiverCount; first += turnSize) {
    const setting = { ...whole, job: someReceiversOf(job, first, turnSize), binning, resolution };
    const turn = await traceTurn(setting, runner, (fraction) =>
      report((first + fraction * setting.job.receiverPositions.length) / receiverCount),
    );
    if (!turn) return undefined;
    trace.receivers.push(...turn.receivers);
    trace.rays = Math.max(trace.rays, turn.rays);
    trace.converged &&= turn.converged;
  }
  return trace;
}

interface Setting {
  prepared: PreparedRoom;
  job: TraceJob;
  pilot: PilotRun;
  binning: Binning;
  resolution: Resolution;
  edges?: EdgeSearch;
  estimateAll: EstimateAll;
}

/** Finds the exact paths, then adds rounds of rays until there are enough. */
async function traceTurn(
  setting: Setting,
  runner: BatchRunner,
  report: (fraction: number) => void,
): Promise<SourceTrace | undefined> {
  const { prepared, job, pilot, binning, resolution, edges, estimateAll } = setting;
  const sphere = sphereFor(pilot.meanFreePathMetres);
  const { arrivals, examined } = backTrace(prepared, job, sphere, resolution.enumerationBudget);
  const withEdges = edges?.(job.receiverPositions, arrivals);
  // If the rays fail or are stopped, nobody waits for it.
  withEdges?.catch(() => undefined);
  const plan = { transport: pilot.transport, examined, binning, ...listeningFor(prepared, job, sphere) };
  const totals = new Totals(job, pilot, binning);
  const sourceMeanEnergy = job.directivity ? meanEnergy(job.directivity) : mapBands(() => 1);
  const listen = async (): Promise<SourceTrace["receivers"]> => {
    const exact = (await withEdges) ?? arrivals.map((each) => ({ arrivals: each }));
    const { sourcePosition } = job;
    const fields: SoundField[] = [];
    function* binEach(): Iterable<BinnedField> {
      for (const [index, receiverPosition] of job.receiverPositions.entries()) {
        const { groups, ...scattered } = totals.scatteredAt(index);
        fields.push({ sourcePosition, receiverPosition, sourceMeanEnergy, ...exact[index], ...scattered });
        yield binField(fields[index], groups);
      }
    }
    return (await estimateAll(binEach())).map((estimate, index) => ({ field: fields[index], estimate }));
  };

  const tallyLength = job.receiverPositions.length * tallyLengths(binning).whole;
  const raysPerBatch = Math.max(MIN_BATCH_RAYS, Math.max(BATCH_SEGMENTS, tallyLength / 2) / pilot.segmentsPerRay);
  let budget: RayBudget = job.rays
    ? { nextRays: job.rays, expectedRays: job.rays }
    : firstBudget(pilot.segmentsPerRay, job.receiverPositions.length);
  for (let round = 0; ; round++) {
    const rayCount = budget.nextRays - totals.rayCount;
    const seed = mixSeeds(job.seed, round);
    await traceRound({ tree: prepared.tree, plan, rayCount, raysPerBatch, seed }, totals, runner, () =>
      report(Math.min(1, totals.rayCount / budget.expectedRays)),
    );
    const receivers = await listen();
    if (!pilot.atTimeLimit && receivers.some(({ field }) => field.cutShort)) return undefined;
    const excess = excessError(
      receivers.map(({ estimate }) => estimate),
      resolution.targetJnd,
    );
    const next = job.rays ? undefined : nextBudget(totals.rayCount, excess, pilot.segmentsPerRay);
    if (!next) return { receivers, rays: totals.rayCount, converged: excess <= 1 };
    budget = next;
  }
}
