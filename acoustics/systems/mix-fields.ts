import { sum } from "../../base/statistics.ts";
import { BAND_COUNT, mapBands } from "../bands.ts";
import { exactEnergies } from "../parameters/exact-energies.ts";
import type { Arrival, DirectionalHistogram, Histogram, SoundField } from "../sound-field.ts";

/** How one of a system's sources plays the signal. */
export interface Feed {
  /** A factor on energy. */
  gain: number;
  delaySeconds: number;
}

export interface FedField extends Feed {
  field: SoundField;
}

const NONE = new Float32Array(0);

export const NO_DIRECTIONS: DirectionalHistogram = { frameEdgeBins: new Uint32Array(0), energy: NONE };

/**
 * What one receiver hears of several sources that carry one signal: e(t) = Σ gainᵢ · eᵢ(t − delayᵢ). Energies add, so
 * the sum serves figures and not synthesis: it has no phases or directions, and no lateral energy in its histogram.
 */
export function mixFields(parts: readonly FedField[]): SoundField {
  const { sourcePosition, receiverPosition } = parts[0].field;
  const arrivals = parts.flatMap(({ field, gain, delaySeconds }) =>
    exactEnergies(field).map(
      ({ timeSeconds, imagePosition, energy, surfaces, points }): Arrival => ({
        timeSeconds: timeSeconds + delaySeconds,
        imagePosition,
        energy: energy.map((value) => gain * value),
        surfaces,
        reflectionPoints: points,
      }),
    ),
  );
  return {
    sourcePosition,
    receiverPosition,
    sourceMeanEnergy: mapBands((band) => sum(parts.map(({ field, gain }) => gain * field.sourceMeanEnergy[band]))),
    arrivals: arrivals.sort((a, b) => a.timeSeconds - b.timeSeconds),
    histogram: mixHistograms(parts),
    directions: NO_DIRECTIONS,
    cutShort: parts.some(({ field }) => field.cutShort),
  };
}

function mixHistograms(parts: readonly FedField[]): Histogram {
  const startOf = ({ field, delaySeconds }: FedField): number => field.histogram.startSeconds + delaySeconds;
  const endOf = (part: FedField): number =>
    startOf(part) + (part.field.histogram.binSeconds * part.field.histogram.energy.length) / BAND_COUNT;
  const startSeconds = Math.min(...parts.map(startOf));
  const binSeconds = Math.max(...parts.map(({ field }) => field.histogram.binSeconds));
  const binCount = Math.ceil((Math.max(...parts.map(endOf)) - startSeconds) / binSeconds - 1e-6);
  const energy = new Float32Array(Math.max(0, binCount) * BAND_COUNT);
  for (const part of parts) {
    const own = part.field.histogram;
    const [offset, width] = [(startOf(part) - startSeconds) / binSeconds, own.binSeconds / binSeconds];
    for (let bin = 0; bin * BAND_COUNT < own.energy.length; bin++) {
      // No bin is wider than the sum's, so each falls into two of them at most.
      const from = offset + bin * width;
      const first = Math.min(Math.floor(from), binCount - 1);
      const share = first + 1 < binCount ? Math.min(1, (first + 1 - from) / width) : 1;
      for (let band = 0; band < BAND_COUNT; band++) {
        const value = part.gain * own.energy[bin * BAND_COUNT + band];
        energy[first * BAND_COUNT + band] += share * value;
        if (share < 1) energy[(first + 1) * BAND_COUNT + band] += (1 - share) * value;
      }
    }
  }
  return { startSeconds, binSeconds, energy, lateralEnergy: NONE, lateralCosineEnergy: NONE };
}

/** A sum with all but its strongest paths moved into the histogram, so that a map of them stays small. */
export function withStrongestPaths(mixed: SoundField, count: number): SoundField {
  const { startSeconds, binSeconds } = mixed.histogram;
  const energy = mixed.histogram.energy.slice();
  const strongest = new Set(
    mixed.arrivals
      .map((arrival) => ({ arrival, strength: sum(arrival.energy) }))
      .sort((a, b) => b.strength - a.strength)
      .slice(0, count)
      .map(({ arrival }) => arrival),
  );
  const arrivals: Arrival[] = [];
  for (const arrival of mixed.arrivals) {
    const at = Math.floor((arrival.timeSeconds - startSeconds) / binSeconds) * BAND_COUNT;
    // The first paths may mark the onset, however weak they are.
    if (strongest.has(arrival) || arrivals.length < count / 4 || at < 0 || at >= energy.length) arrivals.push(arrival);
    else for (let band = 0; band < BAND_COUNT; band++) energy[at + band] += arrival.energy[band];
  }
  return { ...mixed, arrivals, histogram: { ...mixed.histogram, energy } };
}
