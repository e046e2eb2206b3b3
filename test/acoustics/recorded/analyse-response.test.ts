import { describe, expect, test } from "vitest";
import { decibels, exactCentreHz, mapBands } from "../../../acoustics/bands.ts";
import { analyseResponse, bandEnergies } from "../../../acoustics/recorded/analyse-response.ts";
import { bandwidthHz, filterOctave } from "../../../acoustics/recorded/octave-filter.ts";
import { mean } from "../../../base/statistics.ts";
import { decayRate, gaussianNoise, noisyDecay } from "../synthetic.ts";

const RATE_HZ = 24000;

function clicks(seconds: number, ...pulses: [seconds: number, amplitude: number][]) {
  const samples = gaussianNoise(seconds * RATE_HZ, 7).map((sample) => 1e-7 * sample);
  for (const [time, amplitude] of pulses) samples[Math.round(time * RATE_HZ)] += amplitude;
  return samples;
}

describe("octave filters", () => {
  const click = new Float32Array(1).fill(1);

  test.each([0, 4, 6])("band %d has the octave's bandwidth, steep skirts and no delay", (band) => {
    const response = filterOctave(click, band, 48000, 8000);
    const gainDb = (octaves: number) => {
      const radians = (2 * Math.PI * exactCentreHz(band) * 10 ** (0.3 * octaves)) / 48000;
      return decibels(response.reduce((total, h, index) => total + h * Math.cos(radians * (index - 8000)), 0) ** 2);
    };
    // Two passes of a third-order Butterworth filter, whose band is widened by 18/5π, well below Nyquist.
    const detuning = ((10 ** 0.21 - 10 ** -0.21) / (10 ** 0.15 - 10 ** -0.15)) * ((5 * Math.PI) / 18);
    if (band < 6) expect(gainDb(0.7)).toBeCloseTo(-2 * decibels(1 + detuning ** 6), 0);
    expect(gainDb(0)).toBeCloseTo(0, 2);
    for (const side of [-1, 1]) {
      expect(gainDb(side / 2)).toBeCloseTo(-3.2, 1);
      expect(gainDb(side)).toBeLessThan(-30);
    }
    expect(response[8000 - 9]).toBeCloseTo(response[8000 + 9], 7);
    expect(bandEnergies(click, 48000)[band] / (bandwidthHz(band) / 24000)).toBeCloseTo(1, 2);
  });
});

describe("decays", () => {
  // One noise decay scatters by a few per cent in a band, so these average the upper bands of several.
  function meanOf(name: string, make: (seed: number) => Float32Array, options = {}) {
    const analyses = [1, 2, 3].map((seed) => analyseResponse([make(seed)], RATE_HZ, options));
    return mean(analyses.flatMap(({ values }) => values[name].slice(4).map((value) => value ?? Number.NaN)));
  }

  test.each([
    ["noise 45 dB down", { noiseDb: -45 }],
    ["a long stretch of noise", { noiseDb: -45, seconds: 4 }],
    ["a cut 45 dB down", { seconds: 0.61 }],
  ])("with %s, T30 is within one per cent", (_, options) => {
    expect(Math.abs(meanOf("T30", (seed) => noisyDecay(0.8, { ...options, seed })) / 0.8 - 1)).toBeLessThan(0.01);
  });

  test("a fade and digital silence after the noise do not hide it", () => {
    const faded = (seed: number) =>
      noisyDecay(0.8, { noiseDb: -45, seconds: 3, seed }).map(
        (sample, index) => sample * Math.max(0, Math.min(1, 2.5 - index / RATE_HZ)) ** 2,
      );
    expect(Math.abs(meanOf("T30", faded) / 0.8 - 1)).toBeLessThan(0.02);
  });

  test("a gate that drops to a faint floor does not hide the decay", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const floor = gaussianNoise(0.43 * RATE_HZ, seed).map((sample, index) => 2e-7 * sample * (1 + index / RATE_HZ));
      const gated = noisyDecay(0.25, { seconds: 0.33, seed });
      const { values } = analyseResponse([floor.map((sample, index) => sample + (gated[index] ?? 0))], RATE_HZ);
      for (const value of values.T30.slice(4)) expect(Math.abs(value / 0.25 - 1)).toBeLessThan(0.15);
    }
  });

  test("an echo after a silence is not cut off as noise", () => {
    const { values } = analyseResponse([clicks(1, [0.01, 1], [0.31, 0.5])], RATE_HZ);
    for (const value of values.C80.slice(2)) expect(value).toBeCloseTo(decibels(4), 1);
  });

  test("without compensation, the same noise lengthens T30", () => {
    const make = (seed: number) => noisyDecay(0.8, { noiseDb: -45, seed });
    expect(meanOf("T30", make, { compensatesNoise: false })).toBeGreaterThan(0.85);
  });

  test("the onset, clarity, centre time and STI are those of the decay", () => {
    const { onsetSeconds, values, speechTransmissionIndex } = analyseResponse(
      [noisyDecay(1, { noiseDb: -50 })],
      RATE_HZ,
    );
    expect(onsetSeconds).toBeCloseTo(0.01, 3);
    expect(Math.abs(mean(values.C80.slice(5)) - decibels(Math.exp(0.08 * decayRate(1)) - 1))).toBeLessThan(0.4);
    expect(Math.abs(mean(values.Ts.slice(5)) - 1000 / decayRate(1))).toBeLessThan(3);
    expect(Math.abs(speechTransmissionIndex - 0.588)).toBeLessThan(0.03);
  });

  test("too little range gives null and the reason", () => {
    const { values, reasons, decayRangesDb } = analyseResponse([noisyDecay(0.8, { noiseDb: -35 })], RATE_HZ);
    expect(Math.abs(decayRangesDb[6] - 35)).toBeLessThan(1.5);
    expect([values.T20[6], values.T30[6]]).toEqual([expect.closeTo(0.8, 1), null]);
    expect(reasons.T30[6]).toMatch(/lost in noise, and 40 dB is needed/);
  });

  test.each([
    ["a click", clicks(0.5, [0.1, 1])],
    ["steady noise", gaussianNoise(RATE_HZ, 1)],
    ["one sample", Float32Array.of(1)],
    ["silence", new Float32Array(100)],
  ])("%s has no decay time, and nothing that is not finite", (_, samples) => {
    for (const compensatesNoise of [true, false]) {
      const { values } = analyseResponse([samples, samples], RATE_HZ, { compensatesNoise });
      if (compensatesNoise) expect([...values.EDT, ...values.T20, ...values.T30]).toEqual(Array(24).fill(null));
      expect(
        Object.values(values)
          .flat()
          .filter((value) => value !== null && !Number.isFinite(value)),
      ).toEqual([]);
    }
  });

  test("a band above Nyquist is null", () => {
    const { reasons } = analyseResponse([noisyDecay(0.5, { sampleRateHz: 16000 })], 16000);
    expect(reasons.T30.slice(6)).toEqual([null, "the sample rate is too low for this band"]);
  });
});

describe("microphones", () => {
  const mix = (...parts: [Float32Array, number][]) =>
    parts[0][0].map((_, index) => parts.reduce((total, [samples, gain]) => total + gain * samples[index], 0));

  test("IACC is 1 for a delayed and inverted ear, and the shared energy's share for partly shared sound", () => {
    const [shared, left, right] = [1, 2, 3].map((seed) => noisyDecay(1, { seconds: 1, seed }));
    const delayed = shared.map((_, index) => -(shared[index - 12] ?? 0));
    for (const value of analyseResponse([shared, delayed], RATE_HZ).interaural.IACC) expect(value).toBeCloseTo(1, 2);
    const { interaural } = analyseResponse([mix([shared, 1], [left, 1]), mix([shared, 1], [right, 1])], RATE_HZ);
    for (const values of Object.values(interaural)) expect(mean(values.slice(5))).toBeCloseTo(0.5, 1);
  });

  test("an ambisonic recording gives LF, LFC and G however it is turned", () => {
    const tail = noisyDecay(0.5, { seconds: 0.6 });
    const [direct, side] = [clicks(0.6, [0.01, 1]), clicks(0.6, [0.04, 0.5])];
    const [front, aside] = [2, 2 + Math.PI / 6];
    const channels = [
      mix([direct, 1], [side, 1], [tail, 1e-4]),
      mix([direct, Math.sin(front)], [side, Math.sin(aside)]),
      new Float32Array(tail.length),
      mix([direct, Math.cos(front)], [side, Math.cos(aside)]),
    ];
    const freeFieldEnergy = bandEnergies(Float32Array.of(0.1), RATE_HZ);
    const { values } = analyseResponse(channels, RATE_HZ, { microphone: "ambisonic", freeFieldEnergy });
    for (const band of mapBands((band) => band).slice(3)) {
      expect(values.LF[band]).toBeCloseTo((0.25 * 0.25) / 1.25, 2);
      expect(values.LFC[band]).toBeCloseTo((0.25 * 0.5) / 1.25, 2);
      expect(values.G[band]).toBeCloseTo(decibels(125), 1);
    }
  });
});
