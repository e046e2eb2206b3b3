import { jackknifeError, median, rootMeanSquare } from "../../base/statistics.ts";
import { mapBands } from "../bands.ts";
import type { Histogram, SoundField } from "../sound-field.ts";
import {
  type BinnedEnergy,
  binArrivals,
  binHistogram,
  responsesFrom,
  type Timeline,
  timelineOf,
} from "./field-responses.ts";
import { type BandResponse, bandParameters, collectBands, type Parameters, valuesOf } from "./iso-3382.ts";
import {
  type ByParameter,
  justNoticeableDifference,
  mapParameters,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
  type ParameterValues,
  STANDARD_BANDS,
} from "./names.ts";
import {
  modulationTransfer,
  type SpeechConditions,
  speechTransmissionIndex,
  type Transmission,
} from "./speech-transmission.ts";

/** A field's parameters, and how far the randomness of the rays may have moved them. */
export interface Estimate extends Parameters {
  standardErrors: ParameterValues;
  singleNumberErrors: ByParameter<number | null>;
  /** What STI needs, so that any speech level and noise can be tried later: in all, and with each batch left out. */
  transmission: { whole: Transmission; leftOut: Transmission[] };
}

/**
 * `batches` are independent, equally good estimates of the field's histogram, which is their mean.
 * With fewer than two, the standard errors are null.
 */
export function estimateParameters(field: SoundField, batches: readonly Histogram[]): Estimate {
  return estimateBinned(binField(field, batches));
}

/** All that an estimate needs of a field and its batches, in a fraction of their size. */
export interface BinnedField extends Pick<SoundField, "cutShort" | "sourceMeanEnergy"> {
  timeline: Timeline;
  exact: BinnedEnergy;
  traced: BinnedEnergy;
  batches: BinnedEnergy[];
}

export function binField(field: SoundField, batches: readonly Histogram[]): BinnedField {
  const timeline = timelineOf(field);
  return {
    cutShort: field.cutShort,
    sourceMeanEnergy: field.sourceMeanEnergy,
    timeline,
    exact: binArrivals(field, timeline),
    traced: binHistogram(field.histogram, timeline),
    batches: batches.map((batch) => binHistogram(batch, timeline)),
  };
}

export function estimateBinned(binned: BinnedField): Estimate {
  const { timeline, exact } = binned;
  const responsesWith = (traced: BinnedEnergy): BandResponse[] => responsesFrom(binned, timeline, exact, traced);
  const whole = responsesWith(binned.traced);
  const leftOut = meansOfOthers(binned.batches).map(responsesWith);

  const parameters = collectBands(whole.map(bandParameters));
  const others = leftOut.map((responses) => collectBands(responses.map(bandParameters)));
  const errorOf = (pick: (from: Parameters) => number | null): number | null =>
    pick(parameters) === null ? null : jackknifeError(others.map(pick));
  const transmissionOf = modulationTransfer(timeline.timesSeconds);
  return {
    ...parameters,
    standardErrors: mapParameters((name) => mapBands((band) => errorOf((from) => from.values[name][band]))),
    singleNumberErrors: mapParameters((name) => errorOf((from) => from.singleNumbers[name])),
    transmission: { whole: transmissionOf(whole), leftOut: leftOut.map(transmissionOf) },
  };
}

/** For each group, the mean of all the others. */
function meansOfOthers(binnedGroups: readonly BinnedEnergy[]): BinnedEnergy[] {
  if (binnedGroups.length < 2) return [];
  const total = new Float64Array(binnedGroups[0].length);
  for (const binned of binnedGroups) for (let index = 0; index < total.length; index++) total[index] += binned[index];
  return binnedGroups.map((binned) => {
    const others = new Float64Array(total.length);
    for (let index = 0; index < total.length; index++) {
      others[index] = (total[index] - binned[index]) / (binnedGroups.length - 1);
    }
    return others;
  });
}

export interface SpeechEstimate {
  value: number | null;
  standardError: number | null;
  /** Why the value is null; null if it is not. */
  reason: string | null;
}

/** STI. Without `conditions`, it is that of the room alone: no noise, no masking and no threshold of hearing. */
export function estimateSpeechTransmission({ transmission }: Estimate, conditions?: SpeechConditions): SpeechEstimate {
  const index = speechTransmissionIndex(transmission.whole, conditions);
  if (typeof index === "string") return { value: null, standardError: null, reason: index };
  const others = valuesOf(transmission.leftOut.map((other) => speechTransmissionIndex(other, conditions)));
  return { value: index, standardError: jackknifeError(others), reason: null };
}

/** In a room drier than this, a listener notices a fixed difference in decay time, and no longer a fixed share. */
const SHORTEST_JUDGED_DECAY_SECONDS = 0.4;

/** Past this, clarity rests on a few faint rays and tells the listener nothing more. */
const HIGHEST_JUDGED_CLARITY_DB = 20;

/**
 * The standard error of the least certain parameter, in just-noticeable differences, as a root mean square over 125
 * to 4000 Hz. It falls as 1/√rays. An ill-conditioned value, such as EDT beside the source, may never settle, so a
 * band counts for at most twice the median band, and a parameter for at most twice the next one.
 */
export function errorInJnd(estimate: Estimate): number {
  const [worst, next] = PARAMETER_NAMES.map((name) => parameterErrorInJnd(estimate, name)).sort((a, b) => b - a);
  return Math.min(worst, 2 * next);
}

function parameterErrorInJnd({ values, standardErrors }: Estimate, name: ParameterName): number {
  const errors = STANDARD_BANDS.flatMap((band) => {
    const [value, error] = [values[name][band], standardErrors[name][band]];
    if (value === null || error === null) return [];
    if ((name === "C50" || name === "C80") && value > HIGHEST_JUDGED_CLARITY_DB) return [];
    const judged = PARAMETERS[name].unit === "s" ? Math.max(value, SHORTEST_JUDGED_DECAY_SECONDS) : value;
    const jnd = justNoticeableDifference(name, judged);
    return jnd && error > 0 ? [error / jnd] : [];
  });
  if (errors.length === 0) return 0;
  const ceiling = 2 * median(errors);
  return rootMeanSquare(errors.map((error) => Math.min(error, ceiling)));
}
