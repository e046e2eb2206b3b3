import { decibels } from "../../acoustics/bands.ts";
import { filterOctave } from "../../acoustics/recorded/octave-filter.ts";
import { seededRandom } from "../../base/random.ts";
import { mean, sum } from "../../base/statistics.ts";
import { crossPower } from "../render/synthesis/measures.ts";

const BLOCK_SECONDS = 0.025;

/** The least-squares line through values that are one step apart. */
function lineThrough(values: number[]) {
  const middle = (values.length - 1) / 2;
  const slope =
    sum(values.map((value, step) => value * (step - middle))) / sum(values.map((_, step) => (step - middle) ** 2));
  const level = mean(values);
  return { slope, at: (step: number) => level + slope * (step - middle) };
}

function blockPowers(samples: Float64Array, rate: number) {
  const size = Math.round(BLOCK_SECONDS * rate);
  return Array.from({ length: Math.floor(samples.length / size) }, (_, block) =>
    samples.subarray(block * size, (block + 1) * size).reduce((total, sample) => total + sample ** 2 / size, 0),
  );
}

/** An octave of a stretch of a response, with its decay divided out. */
export function steadyOctave(stretch: Float32Array, band: number, rate: number) {
  const octave = filterOctave(stretch, band, rate);
  const { at } = lineThrough(blockPowers(octave, rate).map(Math.log));
  return octave.map((sample, frame) => sample * Math.exp(-at(frame / (BLOCK_SECONDS * rate) - 0.5) / 2));
}

/** 3 for Gaussian noise. Less is too even, and more is grainy. */
export function kurtosis(samples: Float64Array) {
  const moment = (power: number) => samples.reduce((total, sample) => total + sample ** power, 0) / samples.length;
  return moment(4) / moment(2) ** 2;
}

/** The variance of an octave's power over blocks of 25 ms, against that of white noise through the same filter. */
export function fluctuationDb(steady: Float64Array, band: number, rate: number) {
  const variance = (samples: Float64Array) => {
    const powers = blockPowers(samples, rate);
    return mean(powers.map((power) => power ** 2)) / mean(powers) ** 2 - 1;
  };
  const random = seededRandom(band);
  noiseVariances[band] ??= variance(
    filterOctave(
      new Float32Array(8 * rate).map(() => random() - 0.5),
      band,
      rate,
    ),
  );
  return decibels(variance(steady) / noiseVariances[band]);
}

const noiseVariances: number[] = [];

/** The decay time at each frequency over that at the one before, in thirds of an octave. A staircase gives 1. */
export async function decayRatios(stretch: Float32Array, frequenciesHz: number[], rate: number) {
  const size = Math.round(BLOCK_SECONDS * rate);
  const spectra = [];
  for (let start = 0; start + size <= stretch.length; start += size) {
    const block = stretch.slice(start, start + size).map((sample, at) => sample * Math.sin((Math.PI * at) / size) ** 2);
    spectra.push(await crossPower(block, block, rate));
  }
  const slopes = frequenciesHz.map(
    (hertz) => lineThrough(spectra.map((power) => decibels(power(hertz / 2 ** (1 / 6), hertz * 2 ** (1 / 6))))).slope,
  );
  return slopes.slice(1).map((slope, index) => slopes[index] / slope);
}
