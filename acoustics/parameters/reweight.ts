// A field's paths and histogram as they would be if its surfaces reflected more or less.
import { BAND_COUNT, mapBands } from "../bands.ts";
import { gainOfEnergy, multiplyGains } from "../complex-gain.ts";
import type { HitRates } from "../hit-rates.ts";
import type { Material } from "../material.ts";
import type { Histogram, SoundField } from "../sound-field.ts";
import { stepAt } from "./echogram.ts";
import {
  type BinnedEnergy,
  binHistogram,
  EARLY_COSINE,
  EARLY_LATERAL,
  FIRST_STEP,
  LATE_LATERAL,
  MOMENT,
  type Timeline,
} from "./field-responses.ts";
import { EARLY_END_SECONDS, LATERAL_START_SECONDS } from "./iso-3382.ts";

/** By surface of the room, as it was traced. */
export interface TracedSurfaces {
  names: readonly string[];
  areasSquareMetres: readonly number[];
  materials: readonly Material[];
}

export type BySurfaceAndBand = (surface: number, band: number) => number;

/** `ratioOf` gives a surface's new 1 − α over its old. */
export function reweightPaths(field: SoundField, ratioOf: (surface: string, band: number) => number): SoundField {
  const ratioBy = (surfaces: readonly string[], band: number): number =>
    surfaces.reduce((ratio, surface) => ratio * ratioOf(surface, band), 1);
  return {
    ...field,
    arrivals: field.arrivals.map((arrival) => ({
      ...arrival,
      energy: arrival.energy.map((energy, band) => energy * ratioBy(arrival.surfaces, band)),
      netEnergy: arrival.netEnergy?.map((energy, band) => energy * ratioBy(arrival.surfaces, band)),
    })),
    edgePaths: field.edgePaths?.map((path) => {
      const mirrors = path.surfaces.filter((_, point) => path.kind[point] === "R");
      const face = path.surfaces.find((_, point) => path.kind[point] !== "R") ?? "";
      const ratios = mapBands(
        (band) => ratioBy(mirrors, band) * (1 + (path.faceShare ?? 0) * (ratioOf(face, band) - 1)),
      );
      if (ratios.every((ratio) => ratio === 1)) return path;
      const netEnergy = path.netEnergy?.map((energy, band) => energy * ratios[band]);
      return { ...path, gain: multiplyGains(path.gain, gainOfEnergy(ratios)), netEnergy };
    }),
  };
}

/** A function from the gain in each surface's 1 − α, indexed `surface * BAND_COUNT + band`, to the binned histogram. */
export function histogramReweighter(
  histogram: Histogram,
  rates: HitRates,
  timeline: Timeline,
  surfaces: TracedSurfaces,
): (gains: Float64Array) => BinnedEnergy {
  const [energy, lateral, cosine] = [histogram.energy, histogram.lateralEnergy, histogram.lateralCosineEnergy].map(
    (part) => binHistogram({ ...histogram, energy: part }, timeline),
  );
  const times = timeline.timesSeconds;
  const edges = Float64Array.from(rates.frameEdgeSeconds.slice(0, -1));
  const rowLength = rates.earlyLateral.length;

  return (gains) => {
    const growthOf = growthRates(rates, surfaces, gains);
    const byFrame = Array.from(edges, (_, frame) => growthOf(rates.byFrame.subarray(frame * rowLength)));
    const [earlyLateral, earlyCosine, lateLateral] = [
      rates.earlyLateral,
      rates.earlyLateralCosine,
      rates.lateLateral,
    ].map(growthOf);
    const binned = energy.slice();
    for (let step = 1; step + 1 < times.length; step++) {
      const middleSeconds = (times[step] + times[step + 1]) / 2;
      const travelSeconds = timeline.onsetSeconds + middleSeconds;
      const histogramSeconds = travelSeconds - histogram.startSeconds;
      const growth = byFrame[stepAt(edges, histogramSeconds)];
      const lateralGrowth = histogramSeconds < EARLY_END_SECONDS ? earlyLateral : lateLateral;
      const cosineGrowth = histogramSeconds < EARLY_END_SECONDS ? earlyCosine : lateLateral;
      for (let band = 0, at = (FIRST_STEP + step) * BAND_COUNT; band < BAND_COUNT; band++, at++) {
        const added = energy[at] * Math.expm1(growth[band] * travelSeconds);
        binned[at] += added;
        binned[MOMENT * BAND_COUNT + band] += middleSeconds * added;
        if (middleSeconds < LATERAL_START_SECONDS) continue;
        const isEarly = middleSeconds < EARLY_END_SECONDS;
        binned[(isEarly ? EARLY_LATERAL : LATE_LATERAL) * BAND_COUNT + band] +=
          lateral[at] * Math.expm1(lateralGrowth[band] * travelSeconds);
        if (isEarly)
          binned[EARLY_COSINE * BAND_COUNT + band] += cosine[at] * Math.expm1(cosineGrowth[band] * travelSeconds);
      }
    }
    return binned;
  };
}

/** Keeps the logarithm finite where every surface comes to absorb all. */
const LEAST_RATIO = 1e-12;

/**
 * A function from a row of hit rates to γ by band, where the sound of age t changes by e^(γt). Of its N hits a second,
 * the share n/N are on a group whose reflectance grows by the share c. Taking the hits as independent, as Eyring did,
 * γ = N ln(1 + Σ c·n/N). Its first order, Σ c·n, needs no such assumption.
 */
function growthRates(
  { groupOfSurface, earlyLateral }: HitRates,
  { materials, areasSquareMetres }: TracedSurfaces,
  gains: Float64Array,
): (rates: Float32Array) => number[] {
  // Within a group, hits go as the area that reflects.
  const reflecting = new Float64Array(earlyLateral.length);
  const gained = new Float64Array(earlyLateral.length);
  for (const [surface, group] of groupOfSurface.entries()) {
    for (let band = 0; band < BAND_COUNT; band++) {
      reflecting[group * BAND_COUNT + band] += areasSquareMetres[surface] * (1 - materials[surface].absorption[band]);
      gained[group * BAND_COUNT + band] += areasSquareMetres[surface] * gains[surface * BAND_COUNT + band];
    }
  }
  return (rates) =>
    mapBands((band) => {
      let [allHits, countedChange, allReflecting, uncountedGain] = [0, 0, 0, 0];
      for (let at = band; at < reflecting.length; at += BAND_COUNT) {
        allHits += rates[at];
        allReflecting += reflecting[at];
        if (reflecting[at] > 0) countedChange += (rates[at] * gained[at]) / reflecting[at];
        else uncountedGain += gained[at];
      }
      if (allHits === 0 || allReflecting === 0) return 0;
      // No ray comes back from a surface that absorbs all, so it gets the share of a diffuse field.
      const change = countedChange / allHits + uncountedGain / allReflecting;
      return allHits * Math.log1p(Math.max(LEAST_RATIO - 1, change));
    });
}
