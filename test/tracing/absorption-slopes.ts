import { mapBands } from "../../acoustics/bands.ts";
import { type ByParameter, mapParameters, type ParameterValues } from "../../acoustics/parameters/names.ts";
import type {
  AbsorptionPredictor,
  BySurfaceAndBand,
  Prediction,
  TracedSurfaces,
} from "../../acoustics/parameters/slopes.ts";
import { type SpeechConditions, speechTransmissionIndex } from "../../acoustics/parameters/speech-transmission.ts";

/** In each figure's own unit; null where the figure is. */
interface Slopes {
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
