import { dot, normalise, subtract } from "../../base/vector.ts";
import { BAND_COUNT, mapBands } from "../bands.ts";
import { type Histogram, lateralAxis, type SoundField } from "../sound-field.ts";
import {
  type Echogram,
  echogramTimes,
  energyAfter,
  integrateBackwards,
  lengthSeconds,
  stepAt,
  withTail,
} from "./echogram.ts";
import { exactEnergies } from "./exact-energies.ts";
import { type BandResponse, EARLY_END_SECONDS, LATERAL_START_SECONDS } from "./iso-3382.ts";
import { onsetSeconds } from "./onset.ts";

const FINEST_STEP_SECONDS = 0.001;

/** The grid on which a field's parts are binned. */
export interface Timeline {
  onsetSeconds: number;
  timesSeconds: Float64Array;
}

export function timelineOf(field: SoundField): Timeline {
  const { startSeconds, binSeconds, energy } = field.histogram;
  const histogramEnd = startSeconds + (binSeconds * energy.length) / BAND_COUNT;
  const arrivalsEnd = (exactEnergies(field).at(-1)?.timeSeconds ?? 0) + FINEST_STEP_SECONDS;
  const onset = onsetSeconds(field);
  const spanSeconds = Math.max(Math.max(histogramEnd, arrivalsEnd) - onset, FINEST_STEP_SECONDS);
  return { onsetSeconds: onset, timesSeconds: echogramTimes(FINEST_STEP_SECONDS, spanSeconds) };
}

/**
 * All that the parameters need from a part of a field, in one array so that parts are simply added. It is indexed
 * `row * BAND_COUNT + band`: four rows of sums, and then the energy of each step of the timeline.
 */
export type BinnedEnergy = Float64Array;

export const [MOMENT, EARLY_LATERAL, EARLY_COSINE, LATE_LATERAL, FIRST_STEP] = [0, 1, 2, 3, 4];

function emptyBins({ timesSeconds }: Timeline): BinnedEnergy {
  return new Float64Array((FIRST_STEP + timesSeconds.length) * BAND_COUNT);
}

export function binArrivals(field: SoundField, timeline: Timeline): BinnedEnergy {
  const binned = emptyBins(timeline);
  const axis = lateralAxis(field.sourcePosition, field.receiverPosition);
  for (const { timeSeconds, imagePosition, energy } of exactEnergies(field)) {
    const seconds = Math.max(0, timeSeconds - timeline.onsetSeconds);
    const cosine = Math.abs(dot(axis, normalise(subtract(imagePosition, field.receiverPosition))));
    const addTo = (row: number, weight: number): void => {
      for (let band = 0; band < BAND_COUNT; band++) binned[row * BAND_COUNT + band] += weight * energy[band];
    };
    addTo(FIRST_STEP + (seconds > 0 ? stepAt(timeline.timesSeconds, seconds) : 0), 1);
    addTo(MOMENT, seconds);
    if (seconds >= EARLY_END_SECONDS) addTo(LATE_LATERAL, cosine ** 2);
    else if (seconds >= LATERAL_START_SECONDS) {
      addTo(EARLY_LATERAL, cosine ** 2);
      addTo(EARLY_COSINE, cosine);
    }
  }
  return binned;
}

export function binHistogram(histogram: Histogram, timeline: Timeline): BinnedEnergy {
  const binned = emptyBins(timeline);
  const { energy, lateralEnergy, lateralCosineEnergy, binSeconds } = histogram;
  const times = timeline.timesSeconds;
  const binAt = (seconds: number): number => (timeline.onsetSeconds + seconds - histogram.startSeconds) / binSeconds;
  for (let step = 1; step + 1 < times.length; step++) {
    // What little came before the onset counts as part of the first step.
    addBins(binned, FIRST_STEP + step, energy, step === 1 ? 0 : binAt(times[step]), binAt(times[step + 1]));
    const middleSeconds = (times[step] + times[step + 1]) / 2;
    for (let band = 0; band < BAND_COUNT; band++) {
      binned[MOMENT * BAND_COUNT + band] += middleSeconds * binned[(FIRST_STEP + step) * BAND_COUNT + band];
    }
  }
  const [lateralStart, earlyEnd] = [binAt(LATERAL_START_SECONDS), binAt(EARLY_END_SECONDS)];
  addBins(binned, EARLY_LATERAL, lateralEnergy, lateralStart, earlyEnd);
  addBins(binned, EARLY_COSINE, lateralCosineEnergy, lateralStart, earlyEnd);
  addBins(binned, LATE_LATERAL, lateralEnergy, earlyEnd, Infinity);
  return binned;
}

/** Adds a stretch of bins to a row. A bin at either end counts by the share of it that is within the stretch. */
function addBins(binned: BinnedEnergy, row: number, bins: Float32Array, from: number, to: number): void {
  // Rounding must not leak a bin across a limit.
  const snap = (bin: number): number => (Math.abs(bin - Math.round(bin)) < 1e-9 ? Math.round(bin) : bin);
  const start = Math.max(0, snap(from));
  const end = Math.min(snap(to), bins.length / BAND_COUNT);
  if (end <= start) return;
  const first = Math.floor(start) * BAND_COUNT;
  const last = (Math.ceil(end) - 1) * BAND_COUNT;
  const firstShare = Math.min(Math.floor(start) + 1, end) - start;
  const lastShare = last > first ? end - Math.ceil(end) + 1 : 0;
  for (let band = 0; band < BAND_COUNT; band++) {
    let total = firstShare * bins[first + band] + lastShare * bins[last + band];
    for (let index = first + BAND_COUNT + band; index < last; index += BAND_COUNT) total += bins[index];
    binned[row * BAND_COUNT + band] += total;
  }
}

/** The eight bands of the field whose arrivals and histogram are binned as `exact` and `traced`. */
export function responsesFrom(
  field: Pick<SoundField, "cutShort" | "sourceMeanEnergy">,
  timeline: Timeline,
  exact: BinnedEnergy,
  traced: BinnedEnergy,
): BandResponse[] {
  const { timesSeconds } = timeline;
  const count = timesSeconds.length;
  const energies = new Float64Array(BAND_COUNT * count);
  return mapBands((band) => {
    const at = (row: number): number => exact[row * BAND_COUNT + band] + traced[row * BAND_COUNT + band];
    const energy = energies.subarray(band * count, (band + 1) * count);
    for (let step = 0, from = FIRST_STEP * BAND_COUNT + band; step < count; step++, from += BAND_COUNT) {
      energy[step] = exact[from] + traced[from];
    }
    const echogram = { timesSeconds, remaining: integrateBackwards(energy), moment: at(MOMENT) };
    return {
      echogram: field.cutShort ? continued(echogram) : echogram,
      lateral: { early: at(EARLY_LATERAL), earlyCosine: at(EARLY_COSINE), late: at(LATE_LATERAL) },
      freeFieldEnergy: field.sourceMeanEnergy[band] / 10 ** 2,
    };
  });
}

/** Sound that does not decay gets a tail so long that no parameter is given for it. */
const SLOWEST_DECAY_RATIO = 0.99;

/** Continues an echogram that was cut short, at the rate of decay from its third quarter to its fourth. */
function continued(echogram: Echogram): Echogram {
  const quarterSeconds = lengthSeconds(echogram) / 4;
  const fourth = energyAfter(echogram, 3 * quarterSeconds);
  if (fourth <= 0) return echogram;
  const third = energyAfter(echogram, 2 * quarterSeconds) - fourth;
  const ratio = Math.min(fourth / third, SLOWEST_DECAY_RATIO);
  return withTail(echogram, (fourth * ratio) / (1 - ratio), -quarterSeconds / Math.log(ratio));
}

function responsesOf(field: SoundField): BandResponse[] {
  const timeline = timelineOf(field);
  return responsesFrom(field, timeline, binArrivals(field, timeline), binHistogram(field.histogram, timeline));
}

/** A field's echogram in each band. */
export function echogramOf(field: SoundField): Echogram[] {
  return responsesOf(field).map((response) => response.echogram);
}
