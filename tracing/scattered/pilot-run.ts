// A few rays, with no receivers, measure how the room decays. That sets how long to trace, and the importance of energy.
import { BAND_COUNT, mapBands } from "../../acoustics/bands.ts";
import { distance } from "../../base/vector.ts";
import type { Tree } from "../engine/tree.ts";
import type { TraceJob } from "../job.ts";
import {
  OVERTIME,
  PILOT_FIRST_RAYS,
  PILOT_FLOOR_SHARE,
  PILOT_MAX_SEGMENTS,
  PILOT_RELIABLE_SHARE,
  PILOT_RETRY_RAYS,
  PILOT_SECOND_RAYS,
  PILOT_STEP_COUNT,
  SCATTERED_SHARE,
  SILENCE_SHARE,
  SPLIT_IMPORTANCE,
  STARTING_IMPORTANCE,
  THINNING_EXPONENT,
} from "../tuning.ts";
import { engineFor, followRays, type Transport, transportOf } from "./transport.ts";

export interface PilotRun {
  transport: Transport;
  meanFreePathMetres: number;
  /** The mean number of segments in the path of a launched ray, with those of its copies. */
  segmentsPerRay: number;
  /** Whether the room still sounds at the job's time limit. */
  cutShort: boolean;
  /** Whether rays are followed for as long as the job allows. */
  atTimeLimit: boolean;
}

/** A decay tally runs a little past the last step, as far as `tabulate` may ask. */
const DECAY_STEPS = PILOT_STEP_COUNT + 3;
/** The pilot run only steers the rays, so one seed serves, and every seed gets the same plan. */
const SEED = 0;

interface Decay {
  startingEnergy: number;
  /** A band's energy in flight at each step of distance, as a share of that at the start and without the air. */
  shares: Float64Array;
  /** How many of them rest on enough rays. */
  reliableSteps: number;
}

/**
 * A first pass without splitting gives a rough decay. Its importances steer a second pass, so that enough rays reach
 * the late sound. `leastMetres` is the least length of path to trace, after a trace that proved too short.
 */
export function runPilot(tree: Tree, job: TraceJob, leastMetres = 0): PilotRun {
  const maxMetres = job.maxSeconds * job.air.speedMetresPerSecond;
  const stepMetres = maxMetres / PILOT_STEP_COUNT;
  const airPerStep = job.air.attenuationPerMetre.map((perMetre) => Math.exp(-perMetre * stepMetres));
  const farthestMetres = job.receiverPositions.reduce(
    (most, point) => Math.max(most, distance(point, job.sourcePosition)),
    0,
  );

  function steeredBy(decays: Decay[]): Pick<PilotRun, "transport" | "cutShort" | "atTimeLimit"> {
    const soundingSteps = Math.max(...mapBands((band) => stepsAbove(SILENCE_SHARE, decays[band], airPerStep[band])));
    // Across an open stage, one long hop can come after the few rays of the pilot run have all left.
    const limitMetres = Math.min(
      maxMetres,
      Math.max(leastMetres, OVERTIME * soundingSteps * stepMetres + farthestMetres + 2 * tree.radiusMetres),
    );
    const importances = tabulate(Math.ceil(limitMetres / stepMetres), airPerStep, (step, band, airShare) => {
      const level = Math.max(shareAt(decays[band], step) * airShare, SILENCE_SHARE);
      const wanted = STARTING_IMPORTANCE * level ** (THINNING_EXPONENT - 1) * airShare;
      return wanted / (BAND_COUNT * decays[band].startingEnergy);
    });
    const transport = transportOf(tree, job, {
      importances,
      stepMetres,
      limitMetres,
      splitImportance: SPLIT_IMPORTANCE,
      scatteredShare: SCATTERED_SHARE,
    });
    return { transport, cutShort: soundingSteps >= PILOT_STEP_COUNT, atTimeLimit: limitMetres === maxMetres };
  }

  const importances = tabulate(PILOT_STEP_COUNT, airPerStep, (_step, _band, airShare) => airShare / PILOT_FLOOR_SHARE);
  const plain = transportOf(tree, job, { importances, stepMetres, limitMetres: maxMetres, splitImportance: Infinity });
  // In a tiny model, such as one in the wrong unit, a single ray may have a million segments.
  const affordableRays = Math.ceil((PILOT_MAX_SEGMENTS * tree.radiusMetres) / maxMetres);
  const { transport } = steeredBy(measureDecay(tree, plain, Math.min(PILOT_FIRST_RAYS, affordableRays)).decays);
  const rayCount = Math.min(leastMetres > 0 ? PILOT_RETRY_RAYS : PILOT_SECOND_RAYS, affordableRays);
  const { decays, ...segments } = measureDecay(tree, transport, rayCount);
  return { ...steeredBy(decays), ...segments };
}

function measureDecay(
  tree: Tree,
  transport: Transport,
  rayCount: number,
): Pick<PilotRun, "meanFreePathMetres" | "segmentsPerRay"> & { decays: Decay[] } {
  const engine = engineFor(tree, transport);
  const length = DECAY_STEPS * BAND_COUNT;
  const address = engine.reserveZeros(length);
  engine.kernel.setDecayTally(address, DECAY_STEPS, transport.stepMetres);
  const segmentsPerRay = followRays(engine, transport, rayCount, SEED) / rayCount;
  const sums = engine.floats(address, length);
  const reachedSteps = Math.ceil((sums.findLastIndex(Boolean) + 1) / BAND_COUNT);
  const decays = mapBands((band) => {
    const shares = new Float64Array(reachedSteps).map((_, step) => sums[step * BAND_COUNT + band] / sums[band] || 0);
    const lastReliable = shares.subarray(0, PILOT_STEP_COUNT).findLastIndex((share) => share >= PILOT_RELIABLE_SHARE);
    return { startingEnergy: sums[band] / rayCount || 1, shares, reliableSteps: Math.max(1, lastReliable + 1) };
  });
  const { segmentCount, segmentMetres } = engine.kernel;
  return {
    decays,
    segmentsPerRay,
    meanFreePathMetres: segmentCount.value > 0 ? segmentMetres.value / segmentCount.value : Infinity,
  };
}

/** A sum of exponentials never steepens. A tail that does has too few rays, and is raised to the early rate of decay. */
function shareAt({ shares, reliableSteps }: Decay, step: number): number {
  const measured = step < shares.length ? shares[step] : 0;
  return step < reliableSteps ? measured : Math.max(measured, PILOT_RELIABLE_SHARE ** (step / reliableSteps));
}

/** The step from which the level, with the air's absorption, stays under the limit; or PILOT_STEP_COUNT. */
function stepsAbove(limit: number, decay: Decay, airPerStep: number): number {
  const extrapolatedSteps = (decay.reliableSteps * Math.log(limit)) / Math.log(PILOT_RELIABLE_SHARE);
  let step = Math.min(PILOT_STEP_COUNT, Math.max(decay.shares.length, Math.ceil(extrapolatedSteps) + 1));
  while (step > 0 && shareAt(decay, step - 1) * airPerStep ** (step - 1) < limit) step--;
  return step;
}

/** A value for each band at each step from 0 to one past `lastStep`, where rounding may take the kernel. */
function tabulate(
  lastStep: number,
  airPerStep: readonly number[],
  valueAt: (step: number, band: number, airShare: number) => number,
): Float32Array {
  const table = new Float32Array((lastStep + 2) * BAND_COUNT);
  for (const [band, perStep] of airPerStep.entries()) {
    for (let step = 0, airShare = 1; step < lastStep + 2; step++, airShare *= perStep) {
      table[step * BAND_COUNT + band] = valueAt(step, band, airShare);
    }
  }
  return table;
}
