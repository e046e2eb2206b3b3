import { type BandValues, mapBands } from "../bands.ts";
import { type Estimate, estimateSpeechTransmission } from "../parameters/estimate.ts";
import { echogramOf } from "../parameters/field-responses.ts";
import { singleNumberBands } from "../parameters/iso-3382.ts";
import {
  type ByParameter,
  justNoticeableDifference,
  keyByBand,
  mapParameters,
  PARAMETERS,
} from "../parameters/names.ts";
import { absorptionPredictor, type Prediction, type TracedSurfaces } from "../parameters/slopes.ts";
import { type SpeechConditions, speechTransmissionIndex } from "../parameters/speech-transmission.ts";
import type { SoundField } from "../sound-field.ts";
import { interferenceDeviations } from "./interference.ts";
import { NINE_IN_TEN, type Spread, spreadOfAll } from "./range.ts";

export interface UncertainSurfaces extends TracedSurfaces {
  /** By surface: the share of its absorption by which that may be off, nine times in ten. */
  uncertainties: readonly BandValues[];
}

export interface Spreads {
  spreads: ByParameter<Record<string, Spread | null>>;
  singleNumberSpreads: ByParameter<Spread | null> & Record<"STI" | "BR", Spread | null>;
}

/** The standard deviation of an absorption coefficient. */
export function absorptionDeviation(absorption: number, uncertainty: number): number {
  return (absorption * uncertainty) / NINE_IN_TEN;
}

/** What a model leaves out, such as fittings and the source's own pattern, scatters measured seats by this much more. */
const UNMODELLED_JND = 0.6;

/** The bands that carry most of STI, 500 to 4000 Hz. */
const SPEECH_BANDS = [3, 4, 5, 6];

/** What each figure's range is made of. Undefined for a field without hit rates, which has no slopes. */
export function spreadsOf(
  { field, estimate }: { field: SoundField; estimate: Estimate },
  surfaces: UncertainSurfaces,
  conditions?: SpeechConditions,
): Spreads | undefined {
  const predict = absorptionPredictor(field, surfaces);
  if (!predict) return undefined;
  // Errors in tables are largely common to a room's materials, so all move together.
  const [less, more] = [-1, 1].map((sign) =>
    predict((surface, band) => {
      const absorption = surfaces.materials[surface].absorption[band];
      return Math.min(1, absorption + sign * absorptionDeviation(absorption, surfaces.uncertainties[surface][band]));
    }),
  );
  const spread = (
    value: number | null,
    pick: (from: Prediction) => number | string | null,
    interference: number,
    rays: number | null,
  ): Spread | null => {
    const ends = [pick(less), pick(more)].map((end) => (typeof end === "number" ? end : null));
    const sides = ends.filter((end) => end !== null).length;
    if (value === null || sides === 0 || !Number.isFinite(interference)) return null;
    return [((ends[1] ?? value) - (ends[0] ?? value)) / sides, interference, rays ?? 0];
  };

  const chance = echogramOf(field).map((echogram, band) =>
    interferenceDeviations(
      echogram,
      band,
      mapParameters((name) => estimate.values[name][band]),
    ),
  );
  const byBand = mapParameters((name) =>
    mapBands((band) => {
      const [value, error] = [estimate.values[name][band], estimate.standardErrors[name][band]];
      const unmodelled = UNMODELLED_JND * (justNoticeableDifference(name, value ?? 0) ?? 1);
      return spread(value, (from) => from.values[name][band], Math.hypot(chance[band][name], unmodelled), error);
    }),
  );
  const singles = mapParameters((name) => spreadOfAll(singleNumberBands(name).map((band) => byBand[name][band])));
  // STI follows the speech bands' mean C50, by about one just-noticeable difference for each decibel.
  const clarityDb = Math.hypot(...SPEECH_BANDS.map((band) => byBand.C50[band]?.[1] ?? 0)) / SPEECH_BANDS.length;
  const speech = estimateSpeechTransmission(estimate, conditions);
  const STI = spread(
    speech.value,
    (from) => speechTransmissionIndex(from.transmission, conditions),
    (PARAMETERS.STI.jnd ?? 0) * clarityDb,
    speech.standardError,
  );
  return {
    spreads: mapParameters((name) => keyByBand(byBand[name])),
    singleNumberSpreads: { ...singles, STI, BR: bassRatioSpread(estimate.values.T30, byBand.T30) },
  };
}

/** A table's error in the bass says little of its error in the middle, so the two do not cancel. */
function bassRatioSpread(seconds: readonly (number | null)[], spreads: readonly (Spread | null)[]): Spread | null {
  const [bass, middle] = [1, 3].map((band) => spreadOfAll(spreads.slice(band, band + 2)));
  if (!bass || !middle) return null;
  const [bassSeconds, middleSeconds] = [1, 3].map((band) => ((seconds[band] ?? 0) + (seconds[band + 1] ?? 0)) / 2);
  const part = (index: number): number =>
    Math.hypot(bass[index], (middle[index] * bassSeconds) / middleSeconds) / middleSeconds;
  return [part(0), part(1), part(2)];
}
