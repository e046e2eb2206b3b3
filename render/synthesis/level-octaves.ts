import { type BandValues, decibels, exactCentreHz, mapBands } from "../../acoustics/bands.ts";
import { sum } from "../../base/statistics.ts";
import { type Biquad, bilinearPoles, biquadFilter } from "../signal/biquad.ts";
import { fastFftSize, realFft } from "../signal/fft.ts";
import type { Responses } from "./exact/exact-sound.ts";
import { pulseShaper } from "./exact/pulse.ts";
import type { Reflection } from "./exact/reflections.ts";
import type { Envelope } from "./noise/envelope.ts";
import type { Output } from "./output.ts";

/** The octaves that are checked, as band numbers: 125 Hz to 1 kHz, and the edges between. */
const OCTAVES = [1, 1.5, 2, 2.5, 3, 3.5, 4];

/** A bell filter half an octave wide for each half of those octaves. Octave n has bells n and n + 1. */
const BELL_CENTRES_HZ = [...OCTAVES, 4.5].map((band) => exactCentreHz(band - 0.25));
const BELL_Q = 1 / (2 ** 0.25 - 2 ** -0.25);
const MAX_BELL_DB = 4;

/** An octave within half of a just-noticeable difference is left as it is. */
const TOLERANCE_DB = 0.5;
const ROUNDS = 10;

/** The measurement goes on for this long after the last reflection. */
const MARGIN_SECONDS = 0.2;

/**
 * A few strong reflections can cancel in the top of one band and the bottom of the next. Each band then has the right
 * energy, but the octave about their edge has not. This measures the responses as far as the reflections last, takes
 * the later noise on trust, and filters away what is too much of such an error.
 */
export async function levelOctaves(
  { channels, omni }: Responses,
  reflections: readonly Reflection[],
  envelope: Envelope | undefined,
  { kind, sampleRateHz }: Output,
): Promise<void> {
  if (reflections.length === 0) return;
  const frameCount = Math.ceil((reflections[reflections.length - 1].timeSeconds + MARGIN_SECONDS) * sampleRateHz);
  const fft = await realFft(fastFftSize(frameCount));
  const binHz = sampleRateHz / fft.size;
  const spectrum = new Float32Array(fft.size + 2);
  const powerOf = (signals: readonly Float32Array[]): Float64Array => {
    const power = new Float64Array(Math.ceil(exactCentreHz(OCTAVES[OCTAVES.length - 1] + 0.5) / binHz) + 1);
    for (const samples of signals) {
      fft.forward(samples.subarray(0, frameCount), spectrum);
      for (let bin = 0; bin < power.length; bin++) power[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    }
    return power;
  };
  const shape = pulseShaper(sampleRateHz);
  const octavesOf = (energy: BandValues): number[] =>
    sum(energy) > 0 ? octaveSums(powerOf([shape(0, energy.map(Math.sqrt)).samples]), binHz) : OCTAVES.map(() => 0);
  const noiseAfter = (band: number, seconds: number): number => envelope?.energyAfter(band, seconds) ?? 0;
  const wanted = octavesOf(
    mapBands((band) => sum(reflections.map(({ energy }) => energy[band])) + noiseAfter(band, 0)),
  );
  const late = octavesOf(mapBands((band) => noiseAfter(band, frameCount / sampleRateHz)));

  const level = (measured: readonly Float32Array[], filtered: readonly Float32Array[]): void => {
    for (const [index, gainDb] of bellGainsDb(powerOf(measured), binHz, wanted, late).entries()) {
      if (gainDb === 0) continue;
      const bell = bellBiquad(BELL_CENTRES_HZ[index], gainDb, sampleRateHz);
      for (const samples of filtered) biquadFilter(bell)(samples, samples);
    }
  };
  // Reflections interfere otherwise on loudspeakers than at the one point that ambisonics and a head stand for.
  if (kind === "loudspeakers") level(channels, channels);
  level([omni], kind === "loudspeakers" ? [omni] : [omni, ...channels]);
}

function bellGainsDb(power: Float64Array, binHz: number, wanted: number[], late: number[]): number[] {
  const gainsDb = BELL_CENTRES_HZ.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    const excessesDb = octaveSums(throughBells(power, binHz, gainsDb), binHz).map((heard, octave) => {
      const errorDb = decibels((heard + late[octave]) / wanted[octave]);
      return Number.isFinite(errorDb) ? errorDb - within(errorDb, TOLERANCE_DB) : 0;
    });
    if (excessesDb.every((excessDb) => excessDb === 0)) break;
    for (const [bell, gainDb] of gainsDb.entries()) {
      gainsDb[bell] = within(gainDb - (excessesDb[bell - 1] ?? 0) - (excessesDb[bell] ?? 0), MAX_BELL_DB);
    }
  }
  return gainsDb;
}

function within(value: number, limit: number): number {
  return Math.min(limit, Math.max(-limit, value));
}

function octaveSums(power: Float64Array, binHz: number): number[] {
  return OCTAVES.map((band) => {
    const [low, high] = [band - 0.5, band + 0.5].map((edge) => Math.round(exactCentreHz(edge) / binHz));
    return power.subarray(low, high).reduce((total, value) => total + value, 0);
  });
}

/** A bell is H(s) = (s² + s·A/Q + 1) / (s² + s/(A·Q) + 1), with the gain A² at its centre. */
function throughBells(power: Float64Array, binHz: number, gainsDb: readonly number[]): Float64Array {
  const filtered = power.slice();
  for (const [bell, gainDb] of gainsDb.entries()) {
    const gain = 10 ** (gainDb / 20);
    for (let bin = 1; bin < filtered.length && gainDb !== 0; bin++) {
      const ratio = (bin * binHz) / BELL_CENTRES_HZ[bell];
      const detuning = (BELL_Q * (ratio - 1 / ratio)) ** 2;
      filtered[bin] *= (detuning + gain) / (detuning + 1 / gain);
    }
  }
  return filtered;
}

function bellBiquad(centreHz: number, gainDb: number, sampleRateHz: number): Biquad {
  const rootGain = 10 ** (gainDb / 40);
  const { a0, a1, a2 } = bilinearPoles(centreHz, BELL_Q * rootGain, sampleRateHz);
  const zeros = bilinearPoles(centreHz, BELL_Q / rootGain, sampleRateHz);
  const b0 = zeros.a0 / a0;
  return { b0, b1: b0 * zeros.a1, b2: b0 * zeros.a2, a1, a2 };
}
