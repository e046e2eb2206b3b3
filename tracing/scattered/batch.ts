import { BAND_COUNT } from "../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT } from "../../acoustics/direction-cells.ts";
import type { Tree } from "../engine/tree.ts";
import { QUAD_BYTES, RECEIVER_BYTES } from "../kernel/layout.ts";
import type { ExaminedPaths } from "../specular/back-trace.ts";
import type { Sphere } from "../sphere.ts";
import { type Gathering, layGatherPoints } from "./gather-points.ts";
import { countHits, type HitPlan, hitTallyLength } from "./hit-tally.ts";
import { engineFor, followRays, type Transport } from "./transport.ts";

/** How a receiver's tally is divided in time. */
export interface Binning {
  binCount: number;
  binSeconds: number;
  binMetres: number;
  /** As in `DirectionalHistogram`. With no frames, it is just [0]. */
  frameEdgeBins: Uint32Array;
  /** Without it, hits are not counted. */
  hits?: HitPlan;
}

/** All that a thread needs to trace one source's rays, as plain data. */
export interface Plan {
  transport: Transport;
  /** The kernel's receiver records. */
  receivers: Float32Array;
  /** How many of them have a tally of hits. */
  hitTallyCount: number;
  sphere: Sphere;
  gathering: Gathering;
  examined: ExaminedPaths;
  binning: Binning;
}

/** Some rays with a seed of their own. The result is the same on any thread. */
export interface Batch {
  tree: Tree;
  plan: Plan;
  rayCount: number;
  seed: number;
  /** Where the result goes: the receivers' tallies, one after another, and then their tallies of hits. It may be moved to another thread. */
  tallies: Float32Array<ArrayBuffer>;
}

/** Something that traces batches: the calling thread, or a pool of threads. */
export interface BatchRunner {
  readonly threadCount: number;
  /** Resolves to the batch's tallies. */
  run(batch: Batch): Promise<Float32Array<ArrayBuffer>>;
}

/** A tally is three histograms (energy, lateral energy and lateral cosine energy) bin by bin, then the directional one. */
export function tallyLengths({ binCount, frameEdgeBins }: Binning): { histograms: number; whole: number } {
  const histograms = 3 * binCount * BAND_COUNT;
  return { histograms, whole: histograms + (frameEdgeBins.length - 1) * DIRECTION_CELL_COUNT * BAND_COUNT };
}

/** The length of a batch's tallies. */
export function batchTallyLength({ receivers, hitTallyCount, binning }: Plan): number {
  return (
    (receivers.byteLength / RECEIVER_BYTES) * tallyLengths(binning).whole + hitTallyCount * hitTallyLength(binning.hits)
  );
}

export function traceBatch(batch: Batch): Float32Array<ArrayBuffer> {
  const { tree, plan, rayCount, seed, tallies } = batch;
  const { transport, receivers, sphere, gathering, examined, binning } = plan;
  const frameCount = binning.frameEdgeBins.length - 1;
  const frameOfBin = new Int32Array(binning.binCount);
  for (let frame = 0; frame < frameCount; frame++) {
    frameOfBin.fill(frame, binning.frameEdgeBins[frame], binning.frameEdgeBins[frame + 1]);
  }

  const engine = engineFor(tree, transport);
  const { kernel } = engine;
  const address = engine.reserveZeros(tallies.length);
  kernel.setTallies(address, binning.binCount, binning.binMetres, engine.copyIn(frameOfBin), frameCount);
  const receiverCount = receivers.byteLength / RECEIVER_BYTES;
  kernel.setReceivers(engine.copyIn(receivers), receiverCount);
  if (binning.hits)
    countHits(engine, binning.hits, address + 4 * receiverCount * tallyLengths(binning).whole, binning.binCount);
  kernel.setSphere(sphere.leastRadiusMetres, sphere.greatestRadiusMetres, sphere.growth);
  kernel.setExamined(
    examined.enumeratedOrder,
    examined.specularOrder,
    engine.copyIn(examined.table),
    examined.table.length,
  );
  const quads = engine.reserve(QUAD_BYTES * Math.ceil(receiverCount / 4));
  kernel.setListening(quads, gathering.rainSquareMetres, gathering.nearMetres);
  layGatherPoints(engine, batch);
  followRays(engine, transport, rayCount, seed);
  kernel.traceShadowRays();
  tallies.set(engine.floats(address, tallies.length));
  return tallies;
}

/** Traces on the calling thread, and lets its other work run between batches. */
export const CALLING_THREAD: BatchRunner = {
  threadCount: 1,
  async run(batch) {
    await new Promise((resolve) => setTimeout(resolve));
    return traceBatch(batch);
  },
};
