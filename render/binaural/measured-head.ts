import { median } from "../../base/statistics.ts";
import { dot, type Vector3 } from "../../base/vector.ts";
import { type EarPair, type Head, onsetOf, resampleFilters } from "./head.ts";

/** The ears' responses to a sound from one direction. All of a head's are equally long. */
export interface Measurement {
  /** A unit vector of the listener frame. */
  direction: Vector3;
  ears: EarPair;
  /** What is to be added to each ear's response. */
  delaysSamples: [left: number, right: number];
}

/** What lies further than this ahead of the earliest onset is the flight from the loudspeaker, and noise. */
const LEAD_SECONDS = 0.0003;

/** A head that answers with the nearest measured direction. Only those that are asked for are resampled. */
export function measuredHead(measurements: readonly Measurement[], measuredRateHz: number, sampleRateHz: number): Head {
  const onsets = measurements.map(({ ears, delaysSamples }) =>
    ears.map((taps, ear) => onsetOf(taps) + delaysSamples[ear]),
  );
  const earliest = onsets.reduce((least, pair) => Math.min(least, ...pair), Infinity);
  const skipped = Math.max(0, Math.floor(earliest - LEAD_SECONDS * measuredRateHz));
  const longestDelay = measurements.reduce((most, { delaysSamples }) => Math.max(most, ...delaysSamples), 0);
  const measuredTapCount = measurements[0].ears[0].length + Math.ceil(longestDelay) - skipped;

  function prepare({ ears, delaysSamples }: Measurement): ReturnType<typeof resampleFilters> {
    const channels = ears.map((taps, ear) => {
      const shift = Math.round(delaysSamples[ear]) - skipped;
      const moved = new Float32Array(measuredTapCount);
      moved.set(taps.subarray(Math.max(0, -shift)), Math.max(0, shift));
      return moved;
    });
    return resampleFilters({ sampleRateHz: measuredRateHz, channels }, sampleRateHz);
  }

  const { channels, delaySamples } = prepare(measurements[0]);
  const centreOnset = median(onsets.map(([left, right]) => (left + right) / 2)) - skipped;
  const prepared = new Map<Measurement, Float32Array[]>();
  return {
    tapCount: channels[0].length,
    latencySamples: delaySamples + (centreOnset * sampleRateHz) / measuredRateHz,
    responsesFrom(direction: Vector3): EarPair {
      const measurement = nearestTo(direction, measurements);
      const ears = prepared.get(measurement) ?? prepare(measurement).channels;
      prepared.set(measurement, ears);
      return [ears[0], ears[1]];
    },
  };
}

function nearestTo(direction: Vector3, measurements: readonly Measurement[]): Measurement {
  let nearest = measurements[0];
  let nearestCosine = -Infinity;
  for (const measurement of measurements) {
    const cosine = dot(measurement.direction, direction);
    if (cosine > nearestCosine) [nearest, nearestCosine] = [measurement, cosine];
  }
  return nearest;
}
