/**
 * How often the sound in a field's histogram has met each group of surfaces, in hits for each second since it was
 * emitted: the mean over its paths, weighted by their energy. It tells what another absorption would do to the field.
 * The rates are indexed `group * BAND_COUNT + band`.
 */
export interface HitRates {
  /** By surface of the room. */
  groupOfSurface: Uint32Array;
  /** From the start of the histogram. Frame k lasts from edge k to edge k + 1. */
  frameEdgeSeconds: number[];
  /** The rates of each frame in turn. */
  byFrame: Float32Array;
  /** Those of the lateral energy and the lateral cosine energy, from 5 to 80 ms into the histogram. */
  earlyLateral: Float32Array;
  earlyLateralCosine: Float32Array;
  /** Those of the lateral energy after that. */
  lateLateral: Float32Array;
}
