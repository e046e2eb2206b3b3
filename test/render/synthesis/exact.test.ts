import { describe, expect, test } from "vitest";
import { BAND_CENTRES_HZ, decibels } from "../../../acoustics/bands.ts";
import { sum } from "../../../base/statistics.ts";
import { scale, type Vector3 } from "../../../base/vector.ts";
import { readLayout } from "../../../render/layouts/layout-file.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { loudspeakerOutput } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { arrivalFrom, fieldOf, SPEED, shoeboxArrivals } from "./fields.ts";
import { crossPower, energyOf, magnitudeAt, octaveLevels, peakFrame, RATE, responsesOf } from "./measures.ts";

describe("in free field", () => {
  test.each([
    [48_000, 7.3],
    [48_000, 0.02],
    [48_000, 0.003],
    [48_000, (1000.5 * SPEED) / 48_000],
    [44_100, 1],
    [32_000, 0.05],
    [192_000, 3.1],
    [8000, 2],
  ])("at %i Hz and %f m, the pulse is at d/c, flat, and not heard before", async (rate, metres) => {
    const { omni } = await responsesOf(fieldOf([arrivalFrom([metres, 0, 0])]), "stereo", rate);
    const frame = (metres / SPEED) * rate;
    expect(Math.abs(peakFrame(omni) - frame)).toBeLessThanOrEqual(1);
    expect(peakOf([omni.subarray(0, Math.max(0, frame - 4))])).toBe(0);
    for (const hertz of [100, 400, 1414, 4000, 11_000, 16_000].filter((hertz) => hertz <= rate / 2)) {
      expect(magnitudeAt(omni, hertz, rate) * metres).toBeCloseTo(1, 2);
    }
  });

  test.each<[Vector3, number[]]>([
    [
      [2 / 7, -3 / 7, 6 / 7],
      [2 / 7, 0, 0, 3 / 7, 6 / 7],
    ],
    [
      [-3 / 13, 4 / 13, -12 / 13],
      [0, 0.8, 0.6, 0, 0],
    ],
    [
      [0, 0, -1],
      [0.5, 0.5, 0.5, 0.5, 0],
    ],
  ])("each channel's spectrum is its gain over d, from %j", async (direction, gains) => {
    const { channels } = await responsesOf(fieldOf([arrivalFrom(scale(direction, 5))]), "ortho5");
    for (const [channel, gain] of gains.entries()) {
      for (const hertz of [100, 15_000]) expect(5 * magnitudeAt(channels[channel], hertz, RATE)).toBeCloseTo(gain, 2);
    }
  });

  test("the listener's facing turns the sound", async () => {
    const { channels } = await responsesOf(fieldOf([arrivalFrom([-2, 0, 0])]), "ortho5", RATE, [0, 3, 0]);
    expect(channels.map((samples) => energyOf(samples) > 0)).toEqual([false, true, false, false, false]);
  });

  test("a nearer loudspeaker is delayed and turned down, so that both meet at the listener", async () => {
    const speakers = [2, 3].map((distance, index) => ({ azimuth: 30 - 60 * index, distance }));
    const output = loudspeakerOutput(readLayout(Buffer.from(JSON.stringify({ speakers })), "rig.json"), RATE);
    const field = fieldOf([arrivalFrom([4, 0, 0])]);
    const [near, far] = (await synthesiseResponses(field, output, { facing: [1, 0, 0], seed: 1 })).channels;
    expect(peakFrame(near) - peakFrame(far)).toBe(Math.round(RATE / SPEED));
    expect(energyOf(near) / energyOf(far)).toBeCloseTo(4 / 9, 5);
    expect(16 * energyOf(near, far)).toBeCloseTo(1, 2);
  });

  test("a field with no sound in it gives silence", async () => {
    const { channels, omni } = await responsesOf(fieldOf([arrivalFrom([1, 0, 0], 1, () => 0)]), "binaural");
    expect(omni.length).toBeGreaterThan(0);
    expect(energyOf(omni, ...channels)).toBe(0);
  });
});

describe("a reflection", () => {
  test("has its bands' amplitudes, and does not ring ahead of itself", async () => {
    const reflectance = [0.95, 0.9, 0.7, 0.5, 0.3, 0.4, 0.25, 0.1];
    const { omni } = await responsesOf(fieldOf([arrivalFrom([20, 0, 0], 1, (band) => reflectance[band])]), "stereo");
    expect(peakOf([omni.subarray(0, (20 / SPEED) * RATE - 4)])).toBe(0);
    for (const [band, hertz] of BAND_CENTRES_HZ.entries()) {
      expect(Math.abs(decibels((20 * magnitudeAt(omni, hertz, RATE)) ** 2 / reflectance[band]))).toBeLessThan(0.35);
    }
  });

  test("with silent bands stays finite, and no louder than it is", async () => {
    const { omni } = await responsesOf(
      fieldOf([arrivalFrom([1, 0, 0], 1, (band) => (band % 3 === 0 ? 1 : 0))]),
      "stereo",
    );
    for (const level of await octaveLevels(omni, BAND_CENTRES_HZ)) expect(level).toBeLessThan(0);
    expect(magnitudeAt(omni, 500, RATE)).toBeGreaterThan(0.6);
  });

  test("that stands alone leaves the direct sound as it is", async () => {
    const direct = arrivalFrom([2, 0, 0]);
    const [alone, both] = await Promise.all(
      [[direct], [direct, arrivalFrom([0, 70, 0], 1)]].map((arrivals) => responsesOf(fieldOf(arrivals), "stereo")),
    );
    expect(both.omni.subarray(0, alone.omni.length)).toEqual(alone.omni);
  });

  test.each([0, 0.001, 0.05, 0.34, 1])("and its twin %f m behind it add up in energy", async (metres) => {
    const field = fieldOf([arrivalFrom([6, 8, 0], 1), arrivalFrom(scale([0.6, -0.8, 0], 10 + metres), 1)]);
    const expected = 1 / 100 + 1 / (10 + metres) ** 2;
    const { omni, channels } = await responsesOf(field, "ortho5");
    // At 1 m they cancel at 172 Hz, and at 0.34 m in the 500 Hz band, by more than is made up for.
    const centres = metres > 0.3 ? [2000, 4000, 8000] : [125, 250, 500, 1000];
    for (const level of await octaveLevels(omni, centres))
      expect(Math.abs(level - decibels(expected))).toBeLessThan(0.5);
    expect(Math.abs(decibels(energyOf(...channels) / expected))).toBeLessThan(0.3);
    expect(Math.abs(decibels(energyOf(channels[1]) / energyOf(channels[3]) / (1 + metres / 10) ** 2))).toBeLessThan(
      0.2,
    );
  });
});

describe.each<Vector3>([
  [2.6, 1.9, 1.2],
  [3.4, 0.9, 1.2],
  [4.1, 2.9, 1.2],
])("in a small dry room, at [%f, %f, %f]", (...receiver) => {
  const rate = 8000;
  const arrivals = shoeboxArrivals([5, 4, 2.7], [1.15, 1.6, 1.5], receiver, 3, 0.5);
  const energy = sum(arrivals.map((arrival) => arrival.energy[0]));
  const responses = responsesOf(fieldOf(arrivals), "ortho5", rate);

  test("the reflections do not pile up to twice their energy below the lowest band", async () => {
    const { omni } = await responses;
    expect((await crossPower(omni, omni, rate))(10, 44)).toBeLessThan(2 * energy);
  });

  test("each low octave has their energy, about the bands' edges too", async () => {
    const { omni, channels } = await responses;
    for (const signals of [[omni], channels]) {
      const powers = await Promise.all(signals.map((samples) => crossPower(samples, samples, rate)));
      for (const hertz of [125, 177, 250, 354, 500, 707, 1000]) {
        const heard = sum(powers.map((power) => power(hertz / Math.SQRT2, hertz * Math.SQRT2)));
        expect(Math.abs(decibels(heard / energy)), `${hertz} Hz`).toBeLessThan(0.75);
      }
    }
  });
});
