import { mapBands } from "../bands.ts";
import { energyOf, findPeak, indexOfLargest, STEP_SECONDS, stepSamples } from "./envelope.ts";
import { bandFitsBelowNyquist, filterOctave } from "./octave-filter.ts";

/** 250 Hz. Below it a room's noise is strong, and many loudspeakers are weak. */
const LOWEST_BAND = 2;
const LEAST_SWEEP_SECONDS = 0.15;

/** Whether the octaves sound one after another, up or down, where those of a response start together. */
export function isSweep(samples: Float32Array, sampleRateHz: number): boolean {
  const step = stepSamples(sampleRateHz);
  const bands = mapBands((band) => band).filter(
    (band) => band >= LOWEST_BAND && bandFitsBelowNyquist(band, sampleRateHz),
  );
  const starts = bands.map((band) => {
    const filtered = filterOctave(samples, band, sampleRateHz);
    const energies = Array.from({ length: Math.floor(samples.length / step) }, (_, index) =>
      energyOf(filtered.subarray(index * step, (index + 1) * step)),
    );
    const threshold = energies[indexOfLargest(energies)] / 10;
    return energies.findIndex((energy) => energy >= threshold);
  });
  // Three gaps in a row suffice, since a sweep need not cover every band.
  const gaps = starts.slice(1).map((start, index) => (start - starts[index]) * STEP_SECONDS);
  return gaps.slice(2).some((_, index) => {
    const run = gaps.slice(index, index + 3);
    const isOneWay = run.every((gap) => gap * run[0] > 0);
    return isOneWay && Math.abs(run[0] + run[1] + run[2]) >= LEAST_SWEEP_SECONDS;
  });
}

/**
 * Whether a sound goes on, as noise, speech or music does. A steady one brings half of its energy in 0.56 of the time
 * that it takes for nine tenths, and an exponential decay in 0.30.
 */
export function isSustained(samples: Float32Array, sampleRateHz: number): boolean {
  const sound = samples.subarray(findPeak(samples).onset);
  const total = energyOf(sound);
  const secondsFor = (share: number): number => {
    let count = 0;
    for (let energy = 0; energy < share * total; count++) energy += sound[count] ** 2;
    return count / sampleRateHz;
  };
  return secondsFor(0.5) > Math.max(0.25, 0.45 * secondsFor(0.9));
}
