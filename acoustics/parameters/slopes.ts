// How a field's figures change with its surfaces' absorption, from the trace that made it.
import { BAND_COUNT, mapBands } from "../bands.ts";
import type { SoundField } from "../sound-field.ts";
import { binArrivals, responsesFrom, timelineOf } from "./field-responses.ts";
import { bandParameters, collectBands, type Parameters } from "./iso-3382.ts";
import { type ByParameter, mapParameters, type ParameterValues } from "./names.ts";
import { type BySurfaceAndBand, histogramReweighter, reweightPaths, type TracedSurfaces } from "./reweight.ts";
import {
  modulationTransfer,
  type SpeechConditions,
  speechTransmissionIndex,
  type Transmission,
} from "./speech-transmission.ts";

export type { BySurfaceAndBand, TracedSurfaces };

export interface Prediction extends Parameters {
  /** For `speechTransmissionIndex`. */
  transmission: Transmission;
}

/** The figures that a field would have with this absorption. */
export type AbsorptionPredictor = (absorption: BySurfaceAndBand) => Prediction;

/**
 * Predicts without tracing again: exactly to first order, and by Eyring's law beyond. A surface with an impedance is
 * taken to change its reflection at all angles alike. Gives undefined for a field that has no hit rates.
 */
export function absorptionPredictor(field: SoundField, surfaces: TracedSurfaces): AbsorptionPredictor | undefined {
  if (!field.hitRates) return undefined;
  const timeline = timelineOf(field);
  const reweightHistogram = histogramReweighter(field.histogram, field.hitRates, timeline, surfaces);
  const transmissionOf = modulationTransfer(timeline.timesSeconds);
  const surfaceByName = new Map(surfaces.names.map((name, surface) => [name, surface]));

  function predict(gains: Float64Array): Prediction {
    const ratioOf = (name: string, band: number): number => {
      const surface = surfaceByName.get(name);
      if (surface === undefined) return 1;
      const reflectance = 1 - surfaces.materials[surface].absorption[band];
      return reflectance > 0 ? Math.max(0, 1 + gains[surface * BAND_COUNT + band] / reflectance) : 1;
    };
    const exact = binArrivals(reweightPaths(field, ratioOf), timeline);
    const responses = responsesFrom(field, timeline, exact, reweightHistogram(gains));
    return { ...collectBands(responses.map(bandParameters)), transmission: transmissionOf(responses) };
  }

  let unchanged: Prediction | undefined;
  return (absorption) => {
    const gains = new Float64Array(surfaces.materials.length * BAND_COUNT);
    for (const [surface, material] of surfaces.materials.entries()) {
      for (let band = 0; band < BAND_COUNT; band++) {
        gains[surface * BAND_COUNT + band] = material.absorption[band] - absorption(surface, band);
      }
    }
    if (gains.some((gain) => gain !== 0)) return predict(gains);
    unchanged ??= predict(gains);
    return unchanged;
  };
}

/** In each figure's own unit; null where the figure is. */
export interface Slopes {
  values: ParameterValues;
  singleNumbers: ByParameter<number | null>;
  sti: number | null;
}

/** The predictor has no noise, so a very small step gives the derivative. */
const STEP = 1e-6;

/**
 * d(figure)/dx, where each absorption moves by `weight` · x. With a weight of 1 for one material's surfaces and 0 for
 * the rest, that is ∂(figure)/∂α.
 */
export function absorptionSlopes(
  predict: AbsorptionPredictor,
  { materials }: TracedSurfaces,
  weight: BySurfaceAndBand,
  conditions?: SpeechConditions,
): Slopes {
  const [at, below] = [0, STEP].map((step) =>
    predict((surface, band) => materials[surface].absorption[band] - step * weight(surface, band)),
  );
  const slopeOf = (pick: (from: Prediction) => number | string | null): number | null => {
    const [upper, lower] = [pick(at), pick(below)];
    return typeof upper === "number" && typeof lower === "number" ? (upper - lower) / STEP : null;
  };
  return {
    values: mapParameters((name) => mapBands((band) => slopeOf((from) => from.values[name][band]))),
    singleNumbers: mapParameters((name) => slopeOf((from) => from.singleNumbers[name])),
    sti: slopeOf((from) => speechTransmissionIndex(from.transmission, conditions)),
  };
}
