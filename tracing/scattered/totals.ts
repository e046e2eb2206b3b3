import { BAND_COUNT } from "../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT } from "../../acoustics/direction-cells.ts";
import type { HitRates } from "../../acoustics/hit-rates.ts";
import type { DirectionalHistogram, Histogram } from "../../acoustics/sound-field.ts";
import { distance } from "../../base/vector.ts";
import { slopeReceiversOf, type TraceJob } from "../job.ts";
import { GROUP_COUNT, HISTOGRAM_RANGE_DB, LEAST_RANGE_DB } from "../tuning.ts";
import { type Binning, tallyLengths } from "./batch.ts";
import { hitRatesOf, hitTallyLength } from "./hit-tally.ts";
import type { PilotRun } from "./pilot-run.ts";

const NEGLIGIBLE_SHARE = 10 ** (-HISTOGRAM_RANGE_DB / 10);
const AUDIBLE_SHARE = 10 ** (-LEAST_RANGE_DB / 10);

const FRAME_LENGTH = DIRECTION_CELL_COUNT * BAND_COUNT;

export interface Scattered {
  histogram: Histogram;
  directions: DirectionalHistogram;
  cutShort: boolean;
  hitRates?: HitRates;
  /** One estimate of the histogram from each group. They last only until the next call. */
  groups: Histogram[];
}

/** The running sums of a source's batches, and the histograms that they amount to. */
export class Totals {
  private readonly rayCounts = new Array<number>(GROUP_COUNT).fill(0);
  /** For each receiver: the three histograms of each group in turn, then the directional one of all groups together. */
  private readonly sums: Float32Array[];
  private readonly slopeReceivers: readonly number[];
  /** Their tallies of hits in turn, of all groups together. */
  private readonly hitSums: Float32Array;
  private readonly lengths: { histograms: number; whole: number };
  private readonly scratch: Float32Array;

  constructor(
    private readonly job: TraceJob,
    private readonly pilot: PilotRun,
    private readonly binning: Binning,
  ) {
    this.lengths = tallyLengths(binning);
    const { histograms, whole } = this.lengths;
    this.sums = job.receiverPositions.map(() => new Float32Array((GROUP_COUNT - 1) * histograms + whole));
    this.slopeReceivers = slopeReceiversOf(job);
    this.hitSums = new Float32Array(this.slopeReceivers.length * hitTallyLength(binning.hits));
    this.scratch = new Float32Array(GROUP_COUNT * histograms);
  }

  get rayCount(): number {
    return this.rayCounts.reduce((sum, count) => sum + count);
  }

  add(group: number, rayCount: number, tallies: Float32Array): void {
    const { histograms, whole } = this.lengths;
    const addToGroup = this.rayCounts[group] === 0 ? copyInto : addInto;
    this.rayCounts[group] += rayCount;
    for (const [receiver, sums] of this.sums.entries()) {
      const tally = tallies.subarray(receiver * whole, (receiver + 1) * whole);
      addToGroup(sums.subarray(group * histograms), tally.subarray(0, histograms));
      addInto(sums.subarray(GROUP_COUNT * histograms), tally.subarray(histograms));
    }
    addInto(this.hitSums, tallies.subarray(this.sums.length * whole));
  }

  scatteredAt(receiver: number): Scattered {
    const { job, binning, scratch } = this;
    const sums = this.sums[receiver];
    const startMetres = distance(job.sourcePosition, job.receiverPositions[receiver]);
    const tracedBins = Math.max(1, Math.floor((this.pilot.transport.limitMetres - startMetres) / binning.binMetres));
    const gains = this.gainsByBin(startMetres, tracedBins);
    const partLength = binning.binCount * BAND_COUNT;
    const mean = new Float32Array(this.lengths.histograms);
    for (const [group, rayCount] of this.rayCounts.entries()) {
      const start = group * mean.length;
      scaleInto(scratch.subarray(start), sums.subarray(start), gains, 1 / rayCount, mean);
    }

    const traced = mean.subarray(0, gains.length);
    // While the trace can still be lengthened, the test is stricter: in a tunnel, a faint tail goes on for long.
    const soundingShare = this.pilot.atTimeLimit ? 0.9 : 0.75;
    const cutShort = this.pilot.cutShort || soundingBins(traced, AUDIBLE_SHARE) > Math.ceil(soundingShare * tracedBins);
    const binCount = cutShort ? tracedBins : soundingBins(traced, NEGLIGIBLE_SHARE);
    const histogramOf = (cut: (start: number, end: number) => Float32Array): Histogram => {
      const [energy, lateralEnergy, lateralCosineEnergy] = [0, 1, 2].map((part) =>
        cut(part * partLength, part * partLength + binCount * BAND_COUNT),
      );
      const startSeconds = startMetres / job.air.speedMetresPerSecond;
      return { startSeconds, binSeconds: binning.binSeconds, energy, lateralEnergy, lateralCosineEnergy };
    };
    const histogram = histogramOf((start, end) => mean.slice(start, end));
    const hitTally = this.slopeReceivers.indexOf(receiver);
    const hitSums = this.hitSums.subarray(hitTally * hitTallyLength(binning.hits));
    return {
      histogram,
      cutShort,
      ...(binning.hits &&
        hitTally >= 0 && {
          hitRates: hitRatesOf(binning.hits, hitSums, binning.binSeconds, job.air.speedMetresPerSecond),
        }),
      directions: directionsOf(histogram, binning.frameEdgeBins, sums.subarray(scratch.length)),
      groups: this.rayCounts.map((_, group) =>
        histogramOf((start, end) => scratch.subarray(group * mean.length).subarray(start, end)),
      ),
    };
  }

  /** A source that gives 1 at 1 m sends 4π in all. Air absorption is taken at the middle of each bin. */
  private gainsByBin(startMetres: number, binCount: number): Float64Array {
    const gains = new Float64Array(binCount * BAND_COUNT);
    for (const [band, attenuation] of this.job.air.attenuationPerMetre.entries()) {
      const perBin = Math.exp(-attenuation * this.binning.binMetres);
      let gain = 4 * Math.PI * Math.exp(-attenuation * (startMetres + this.binning.binMetres / 2));
      for (let at = band; at < gains.length; at += BAND_COUNT, gain *= perBin) gains[at] = gain;
    }
    return gains;
  }
}

function copyInto(sums: Float32Array, values: Float32Array): void {
  sums.set(values);
}

/** Tallies come in whole sets of bands, and four sums in a step share the checks of their arrays. */
function addInto(sums: Float32Array, values: Float32Array): void {
  const length = values.length | 0;
  for (let at = 0; at < length; at += 4) {
    sums[at] += values[at];
    sums[at + 1] += values[at + 1];
    sums[at + 2] += values[at + 2];
    sums[at + 3] += values[at + 3];
  }
}

/** Turns one group's sums into three histograms, one after another, and adds its share of them to the mean. */
function scaleInto(
  energies: Float32Array,
  sums: Float32Array,
  gains: Float64Array,
  perRay: number,
  mean: Float32Array,
): void {
  const [length, partLength] = [gains.length | 0, (mean.length / 3) | 0];
  const [bandCount, share] = [BAND_COUNT | 0, 1 / GROUP_COUNT];
  for (let bin = 0; bin < length; bin += bandCount) {
    for (let at = bin, from = 3 * bin; at < bin + bandCount; at++, from++) {
      const gain = gains[at];
      const energy = sums[from] * gain * perRay;
      const lateral = sums[from + bandCount] * gain * perRay;
      const cosine = sums[from + 2 * bandCount] * gain * perRay;
      energies[at] = energy;
      energies[at + partLength] = lateral;
      energies[at + 2 * partLength] = cosine;
      mean[at] += energy * share;
      mean[at + partLength] += lateral * share;
      mean[at + 2 * partLength] += cosine * share;
    }
  }
}

/** How many bins pass until, in every band, no more than `share` of the energy is still to come. */
function soundingBins(energy: Float32Array, share: number): number {
  let binCount = 1;
  for (let band = 0; band < BAND_COUNT; band++) {
    let total = 0;
    for (let at = band; at < energy.length; at += BAND_COUNT) total += energy[at];
    let bin = energy.length / BAND_COUNT - 1;
    for (let toCome = 0; bin >= binCount; bin--) {
      toCome += energy[bin * BAND_COUNT + band];
      if (toCome > share * total) break;
    }
    binCount = Math.max(binCount, bin + 1);
  }
  return binCount;
}

/** Scales each frame's cells so that, in each band, they sum to the histogram's energy in that frame. */
function directionsOf({ energy: byBin }: Histogram, allEdges: Uint32Array, sums: Float32Array): DirectionalHistogram {
  const binCount = byBin.length / BAND_COUNT;
  const frameCount = allEdges.subarray(0, -1).filter((edge) => edge < binCount).length;
  const frameEdgeBins = allEdges.slice(0, frameCount + 1).map((edge) => Math.min(edge, binCount));
  const energy = sums.slice(0, frameCount * FRAME_LENGTH);
  for (let frame = 0; frame < frameCount; frame++) {
    const cells = energy.subarray(frame * FRAME_LENGTH, (frame + 1) * FRAME_LENGTH);
    for (let band = 0; band < BAND_COUNT; band++) {
      let [wanted, counted] = [0, 0];
      for (let bin = frameEdgeBins[frame]; bin < frameEdgeBins[frame + 1]; bin++)
        wanted += byBin[bin * BAND_COUNT + band];
      for (let at = band; at < FRAME_LENGTH; at += BAND_COUNT) counted += cells[at];
      if (counted > 0) for (let at = band; at < FRAME_LENGTH; at += BAND_COUNT) cells[at] *= wanted / counted;
    }
  }
  return { frameEdgeBins, energy };
}
