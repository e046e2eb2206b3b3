// How the kernel's counts of hits are tallied, and the rates that they amount to.
import { BAND_COUNT } from "../../acoustics/bands.ts";
import type { HitRates } from "../../acoustics/hit-rates.ts";
import { EARLY_END_SECONDS, LATERAL_START_SECONDS } from "../../acoustics/parameters/iso-3382.ts";
import type { Engine } from "../engine/engine.ts";
import {
  HIT_ROW_EARLY_COSINE,
  HIT_ROW_EARLY_LATERAL,
  HIT_ROW_FIRST_FRAME,
  HIT_ROW_LATE_LATERAL,
} from "../kernel/layout.ts";
import { HIT_FRAME_GROWTH, HIT_STRIDE_GROWTH, MAX_HIT_STRIDE, RECEIVERS_PER_HIT_STRIDE } from "../tuning.ts";

export interface HitPlan {
  groupOfSurface: Uint8Array;
  groupCount: number;
  /** Frame k spans the bins from `frameEdgeBins[k]` up to `frameEdgeBins[k + 1]`. */
  frameEdgeBins: Uint32Array;
  /** The early lateral energy is that of the bins between these two. */
  firstLateralBin: number;
  earlyBinCount: number;
  maxStride: number;
}

/** Short while the first reflections arrive, and ending at the limits of C50 and C80. */
const EARLY_EDGES_SECONDS = [0, 0.01, 0.02, 0.035, 0.05, 0.065, EARLY_END_SECONDS];

export function hitPlanFor(
  groupOfSurface: Uint8Array,
  binSeconds: number,
  binCount: number,
  receiverCount: number,
): HitPlan {
  const edges = EARLY_EDGES_SECONDS.map((seconds) => Math.round(seconds / binSeconds));
  const firstLateralBin = Math.round(LATERAL_START_SECONDS / binSeconds);
  const earlyBinCount = edges[edges.length - 1];
  for (let edge = earlyBinCount; edge < binCount; edges.push(edge)) edge = Math.ceil(edge * HIT_FRAME_GROWTH);
  const groupCount = 1 + groupOfSurface.reduce((most, group) => Math.max(most, group), 0);
  const maxStride = Math.min(MAX_HIT_STRIDE, receiverCount / RECEIVERS_PER_HIT_STRIDE);
  return {
    groupOfSurface,
    groupCount,
    frameEdgeBins: Uint32Array.from(edges),
    firstLateralBin,
    earlyBinCount,
    maxStride,
  };
}

function rowCountOf({ frameEdgeBins }: HitPlan): number {
  return HIT_ROW_FIRST_FRAME + frameEdgeBins.length - 1;
}

/** The length of one receiver's tally. */
export function hitTallyLength(plan: HitPlan | undefined): number {
  return plan ? rowCountOf(plan) * (plan.groupCount + 1) * BAND_COUNT : 0;
}

/** Has the kernel count hits, and tally them at `address`. */
export function countHits(engine: Engine, plan: HitPlan, address: number, binCount: number): void {
  const { frameEdgeBins: edges, earlyBinCount, maxStride } = plan;
  const records = new Uint8Array(2 * binCount);
  for (let frame = 0; frame + 1 < edges.length; frame++) {
    const wanted = edges[frame] < earlyBinCount ? 1 : (HIT_STRIDE_GROWTH * edges[frame]) / binCount;
    const stride = 2 ** Math.max(0, Math.round(Math.log2(Math.min(wanted, maxStride))));
    for (let bin = edges[frame]; bin < Math.min(binCount, edges[frame + 1]); bin++) {
      records[2 * bin] = frame;
      records[2 * bin + 1] = stride;
    }
  }
  engine.kernel.setGroups(engine.copyIn(plan.groupOfSurface), plan.groupCount);
  engine.kernel.setHitTallies(address, rowCountOf(plan), engine.copyIn(records), plan.firstLateralBin, earlyBinCount);
}

/** A rate is Σ E·n / Σ E·t. A frame that no sampled ray reached takes the rates of the nearest that one did. */
export function hitRatesOf(
  plan: HitPlan,
  sums: Float32Array,
  binSeconds: number,
  speedMetresPerSecond: number,
): HitRates {
  const { groupCount, groupOfSurface } = plan;
  const frameRows = Array.from(plan.frameEdgeBins.subarray(1), (_, frame) => HIT_ROW_FIRST_FRAME + frame);
  const startOf = (row: number, band: number): number => row * (groupCount + 1) * BAND_COUNT + band;

  function ratesIn(rows: readonly number[]): Float32Array {
    const rates = new Float32Array(rows.length * groupCount * BAND_COUNT);
    for (let band = 0; band < BAND_COUNT; band++) {
      const isReached = (row: number): boolean => sums[startOf(row, band)] > 0;
      let from = frameRows.find(isReached);
      for (const [index, row] of rows.entries()) {
        if (isReached(row)) from = row;
        if (from === undefined) continue;
        const start = startOf(from, band);
        for (let group = 0; group < groupCount; group++) {
          const perMetre = sums[start + (group + 1) * BAND_COUNT] / sums[start];
          rates[(index * groupCount + group) * BAND_COUNT + band] = perMetre * speedMetresPerSecond;
        }
      }
    }
    return rates;
  }

  return {
    groupOfSurface: Uint32Array.from(groupOfSurface),
    frameEdgeSeconds: Array.from(plan.frameEdgeBins, (bin) => bin * binSeconds),
    byFrame: ratesIn(frameRows),
    earlyLateral: ratesIn([HIT_ROW_EARLY_LATERAL]),
    earlyLateralCosine: ratesIn([HIT_ROW_EARLY_COSINE]),
    lateLateral: ratesIn([HIT_ROW_LATE_LATERAL]),
  };
}
