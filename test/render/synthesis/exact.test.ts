import { describe, expect, test } from "vitest";
import { airAt, attenuationDbPerMetre } from "../../../acoustics/air.ts";
import { BAND_CENTRES_HZ, decibels } from "../../../acoustics/bands.ts";
import { GAIN_FREQUENCIES_HZ } from "../../../acoustics/complex-gain.ts";
import { type EdgePath, pressureOf } from "../../../acoustics/sound-field.ts";
import { sum } from "../../../base/statistics.ts";
import { scale, type Vector3 } from "../../../base/vector.ts";
import { readLayout } from "../../../render/layouts/layout-file.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { loudspeakerOutput } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { largestDifference } from "../../support/signals.ts";
import { arrivalFrom, fieldOf, SPEED, shoeboxArrivals } from "./fields.ts";
import { energyOf, magnitudeAt, peakFrame, RATE, responsesOf } from "./measures.ts";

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
    expect(peakOf([omni.subarray(0, Math.max(0, frame - 4))]) * metres).toBeLessThan(1e-5);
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
    const { channels } = await responsesOf(fieldOf([arrivalFrom([-2, 0, 0])]), "ortho5", RATE, { facing: [0, 3, 0] });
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
  test("has its bands' amplitudes", async () => {
    const reflectance = [0.95, 0.9, 0.7, 0.5, 0.3, 0.4, 0.25, 0.1];
    const { omni } = await responsesOf(fieldOf([arrivalFrom([20, 0, 0], 1, (band) => reflectance[band])]), "stereo");
    for (const [band, hertz] of BAND_CENTRES_HZ.entries()) {
      expect(Math.abs(decibels((20 * magnitudeAt(omni, hertz, RATE)) ** 2 / reflectance[band]))).toBeLessThan(0.1);
    }
  });

  test("loses to the air at every frequency above the last band", async () => {
    const climate = { temperatureCelsius: 20, humidityPercent: 50 };
    const kept = (band: number) => Math.exp(-30 * airAt(climate).attenuationPerMetre[band]);
    const { omni } = await responsesOf(fieldOf([arrivalFrom([30, 0, 0], 1, kept)]), "stereo", 48_000, { climate });
    for (const hertz of [8000, 16_000, 22_000]) {
      const lossDb = -decibels((30 * magnitudeAt(omni, hertz, 48_000)) ** 2);
      expect(lossDb).toBeCloseTo(30 * attenuationDbPerMetre(hertz, climate), 1);
    }
  });
});

describe("paths add up in pressure", () => {
  const pathOf = (metres: number, gainAtHz: (hertz: number) => number[]): EdgePath => ({
    ...arrivalFrom([metres, 0, 0]),
    id: "edge",
    kind: "E",
    points: [],
    gain: GAIN_FREQUENCIES_HZ.flatMap(gainAtHz),
  });

  test("in a hard box, as a plain sum of image sources does", async () => {
    const arrivals = shoeboxArrivals([5, 4, 2.7], [1.15, 1.6, 1.5], [3.4, 0.9, 1.2], 3, 1);
    const { omni } = await responsesOf(fieldOf(arrivals), "stereo");
    for (const hertz of [90, 131, 277, 640, 1010, 1490, 3333]) {
      const part = (wave: typeof Math.cos) =>
        sum(arrivals.map(({ timeSeconds }) => wave(2 * Math.PI * hertz * timeSeconds) / (SPEED * timeSeconds)));
      expect(magnitudeAt(omni, hertz, RATE) / Math.hypot(part(Math.cos), part(Math.sin))).toBeCloseTo(1, 2);
    }
  });

  test("a complex gain has its level and phase between the octaves too", async () => {
    // A first-order low-pass at 200 Hz, beside a flat pulse of the same time that shows its phase.
    const lowPass = (hertz: number) => [1, -hertz / 200].map((part) => part / (1 + (hertz / 200) ** 2));
    const edgePaths = [pathOf(30, lowPass), pathOf(30, () => [0.1, 0]), pathOf(30.1, () => [0.2, 0])];
    const { omni } = await responsesOf({ ...fieldOf([]), edgePaths }, "stereo");
    for (const hertz of [90, 180, 350, 700, 1200, 2800]) {
      const [real, imaginary] = lowPass(hertz);
      const radians = (2 * Math.PI * hertz * 0.1) / SPEED;
      const expected = Math.hypot(real + 0.1 + 0.2 * Math.cos(radians), imaginary - 0.2 * Math.sin(radians));
      expect(Math.abs(magnitudeAt(omni, hertz, RATE) - expected)).toBeLessThan(0.015);
    }
  });

  test.each(["ortho5", "binaural"])("an edge path cancels a mirror path of the same gain on %s", async (layout) => {
    const arrival = arrivalFrom([9, 0, 0], 1, (band) => 1 / (1 + band));
    const edgePaths = [{ ...pathOf(9, () => []), gain: pressureOf(arrival).map((part) => -part) }];
    const { channels } = await responsesOf({ ...fieldOf([arrival]), edgePaths }, layout);
    expect(peakOf(channels)).toBeLessThan(1e-7);
  });
});

test("a microphone off the receiver hears the image sources from where it stands", async () => {
  const at = (receiver: Vector3) => fieldOf(shoeboxArrivals([5, 4, 2.7], [1.15, 1.6, 1.5], receiver, 1, 0.8));
  const moved = await responsesOf(at([3, 2, 1]), "stereo", RATE, { offset: [0.2, -0.1, 0.3] });
  const there = await responsesOf(at([3.2, 1.9, 1.3]), "stereo");
  expect(largestDifference(moved.omni.subarray(0, 2000), there.omni.subarray(0, 2000))).toBeLessThan(1e-5);
});
