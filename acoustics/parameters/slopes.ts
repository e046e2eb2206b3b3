// How a field's figures change with its surfaces' absorption, from the trace that made it.
import { BAND_COUNT } from "../bands.ts";
import type { SoundField } from "../sound-field.ts";
import { binArrivals, responsesFrom, timelineOf } from "./field-responses.ts";
import { bandParameters, collectBands, type Parameters } from "./iso-3382.ts";
import { type BySurfaceAndBand, histogramReweighter, reweightPaths, type TracedSurfaces } from "./reweight.ts";
import { modulationTransfer, type Transmission } from "./speech-transmission.ts";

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
