// A few rays, heard by nobody, show how the room decays. That sets how long to trace and where to spend the rays.
import { BAND_COUNT, mapBands } from "../../acoustics/bands.ts";
import { distance } from "../../base/vector.ts";
import type { Tree } from "../engine/tree.ts";
import type { TraceJob } from "../job.ts";
import { engineFor, followRays, type Transport, transportOf } from "./transport.ts";

export interface PilotRun {
  transport: Transport;
  meanFreePathMetres: number;
  /** The mean number of segments that a ray of `flight` flies, with its copies. */
  segmentsPerRay: number;
  /** Whether the room still sounds at the job's time limit. */
  cutShort: boolean;
  /** Whether the flight lasts as long as the job allows. */
  atTimeLimit: boolean;
}

const FIRST_RAY_COUNT = 256;
const SECOND_RAY_COUNT = 768;
const CAREFUL_RAY_COUNT = 8192;
const MAX_SEGMENTS = 1e7;
const STEP_COUNT = 2048;
/** A decay tally runs a little past the last step, as far as `tabulate` may ask. */
const DECAY_STEPS = STEP_COUNT + 3;
/** The pilot run only steers the rays, so one seed serves, and every seed gets the same plan. */
const SEED = 0;

/** The first rays are followed down to here. */
const FLOOR = 1e-8;
/** Even a few rays measure a decay well down to here. */
const RELIABLE = 1e-2;
/** The room has fallen silent here. A seat may decay more slowly than the whole room, so rays go on a while longer. */
const SILENCE = 1e-6;
const OVERTIME = 1.25;

/** As a band's energy falls by 10 dB, the rays that serve it are thinned by a factor of 10 to this power. */
const THINNING = 0.2;
/** A ray of the mean energy starts out with this worth. Under 1 it may be ended, and over SPLIT_IMPORTANCE it is split. */
const STARTING_IMPORTANCE = 1.5;
const SPLIT_IMPORTANCE = 2;

/** A band's energy in flight at each step of distance, as a share of the ray's at the start and without the air. */
interface Decay {
  startingEnergy: number;
  shares: Float64Array;
}

/**
 * Plain rays give a rough decay. That steers a second set, which reach its end in fair numbers. If a receiver has been
 * found to hear more than an earlier pilot run foresaw, `leastMetres` is how far the rays must go at least.
 */
export function runPilot(tree: Tree, job: TraceJob, leastMetres = 0): PilotRun {
  const maxMetres = job.maxSeconds * job.air.speedMetresPerSecond;
  const stepMetres = maxMetres / STEP_COUNT;
  const airShare = (step: number, band: number): number =>
    Math.exp(-job.air.attenuationPerMetre[band] * step * stepMetres);
  const farthestMetres = job.receiverPositions.reduce(
    (most, point) => Math.max(most, distance(point, job.sourcePosition)),
    0,
  );

  function steeredBy(decays: Decay[]): Pick<PilotRun, "transport" | "cutShort" | "atTimeLimit"> {
    const levelAt = (step: number, band: number): number => decays[band].shares[step] * airShare(step, band);
    const soundingSteps = Math.max(...mapBands((band) => firstStepBelow(SILENCE, (step) => levelAt(step, band))));
    // Across an open stage, one long hop can come after the few rays of the pilot run have all left.
    const limitMetres = Math.min(
      maxMetres,
      Math.max(leastMetres, OVERTIME * soundingSteps * stepMetres + farthestMetres + 2 * tree.radiusMetres),
    );
    const importances = tabulate(Math.ceil(limitMetres / stepMetres), (step, band) => {
      const wanted =
        STARTING_IMPORTANCE * Math.max(levelAt(step, band), SILENCE) ** (THINNING - 1) * airShare(step, band);
      return wanted / (BAND_COUNT * decays[band].startingEnergy);
    });
    const transport = transportOf(tree, job, {
      importances,
      stepMetres,
      limitMetres,
      splitImportance: SPLIT_IMPORTANCE,
    });
    return { transport, cutShort: soundingSteps >= STEP_COUNT, atTimeLimit: limitMetres === maxMetres };
  }

  const importances = tabulate(STEP_COUNT, (step, band) => airShare(step, band) / FLOOR);
  const plain = transportOf(tree, job, { importances, stepMetres, limitMetres: maxMetres, splitImportance: Infinity });
  // In a tiny model, such as one in the wrong unit, a single ray may fly a million segments.
  const affordableRays = Math.ceil((MAX_SEGMENTS * tree.radiusMetres) / maxMetres);
  const { transport } = steeredBy(measureDecay(tree, plain, Math.min(FIRST_RAY_COUNT, affordableRays)).decays);
  const rayCount = Math.min(leastMetres > 0 ? CAREFUL_RAY_COUNT : SECOND_RAY_COUNT, affordableRays);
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
  const decays = mapBands((band) => {
    const shares = new Float64Array(DECAY_STEPS);
    for (let step = 0; step < shares.length; step++) shares[step] = sums[step * BAND_COUNT + band] / sums[band] || 0;
    return { startingEnergy: sums[band] / rayCount || 1, shares: carryOn(shares) };
  });
  const { segmentCount, segmentMetres } = engine.kernel;
  return {
    decays,
    segmentsPerRay,
    meanFreePathMetres: segmentCount.value > 0 ? segmentMetres.value / segmentCount.value : Infinity,
  };
}

/** A decay only ever slows down. Where it seems to speed up, the rays have run out, and its early rate is carried on. */
function carryOn(shares: Float64Array): Float64Array {
  const reliableSteps = Math.max(
    1,
    firstStepBelow(RELIABLE, (step) => shares[step]),
  );
  for (let step = reliableSteps; step < shares.length; step++) {
    shares[step] = Math.max(shares[step], RELIABLE ** (step / reliableSteps));
  }
  return shares;
}

/** The step from which the level stays under the limit, or STEP_COUNT. */
function firstStepBelow(limit: number, levelAt: (step: number) => number): number {
  let step = STEP_COUNT;
  while (step > 0 && levelAt(step - 1) < limit) step--;
  return step;
}

/** A value for each band at each step from 0 to one past `lastStep`, where rounding may take the kernel. */
function tabulate(lastStep: number, valueAt: (step: number, band: number) => number): Float32Array {
  const table = new Float32Array((lastStep + 2) * BAND_COUNT);
  for (let at = 0; at < table.length; at++) table[at] = valueAt(Math.floor(at / BAND_COUNT), at % BAND_COUNT);
  return table;
}
