import { describe, expect, test } from "vitest";
import { airAt, attenuationDbPerMetre } from "../../../acoustics/air.ts";
import { decibels } from "../../../acoustics/bands.ts";
import { seededRandom } from "../../../base/random.ts";
import { add, type Vector3 } from "../../../base/vector.ts";
import { BUILT_IN_LAYOUTS } from "../../../render/layouts/built-in.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { addScaled } from "../../../render/signal/stream.ts";
import { loudspeakerOutput } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { largestDifference } from "../../support/signals.ts";
import { arrivalFrom, decayingTail, fieldOf, SPEED } from "./fields.ts";
import {
  coherences,
  correlation,
  crossPower,
  diffuseCoherence,
  energyOf,
  octaveLevels,
  RATE,
  responsesOf,
} from "./measures.ts";

const LOW_RATE = 8000;

/** Energy 1 a second in every band, from all round. */
const steady = (seconds: number) => fieldOf([], { seconds, power: () => 1 });

describe("a diffuse tail", () => {
  const field = steady(8);
  const heard = responsesOf(field, "ambisonic1", LOW_RATE);

  test("has the field's level at the bands' centres and edges, and nothing below 10 Hz or before it", async () => {
    const { omni } = await heard;
    const centres = Array.from({ length: 12 }, (_, step) => 62.5 * 2 ** (step / 2));
    for (const level of await octaveLevels(omni, centres, LOW_RATE)) {
      expect(Math.abs(level - decibels(8))).toBeLessThan(0.6);
    }
    expect(decibels((await crossPower(omni, omni, LOW_RATE))(0, 10) / 8)).toBeLessThan(-15);
    expect(peakOf([omni.subarray(0, LOW_RATE / SPEED)])).toBe(0);
  });

  test("is Gaussian, and its short-term energy scatters as that of noise does", async () => {
    const samples = (await heard).omni.subarray(0.1 * LOW_RATE, 7.9 * LOW_RATE);
    const power = energyOf(samples) / samples.length;
    expect(energyOf(samples.map((sample) => sample ** 2)) / samples.length / power ** 2).toBeCloseTo(3, 1);
    // The energy of n samples is χ², with a relative variance of 2/n.
    const errors = new Float32Array(samples.length / 200).map(
      (_, piece) => energyOf(samples.subarray(200 * piece, 200 * piece + 200)) / (200 * power) - 1,
    );
    expect(Math.abs(decibels(energyOf(errors) / errors.length / (2 / 200)))).toBeLessThan(1);
  });

  test("is its own W channel, of which SN3D gives each first-order channel a third", async () => {
    const { omni, channels } = await heard;
    expect(largestDifference(channels[0], omni)).toBe(0);
    for (const samples of channels.slice(1)) expect(energyOf(samples) / energyOf(omni)).toBeCloseTo(1 / 3, 1);
  });

  test("is loud at other moments at a far seat", async () => {
    const far = await responsesOf({ ...field, receiverPosition: [0, 9, 0] }, "mono", LOW_RATE);
    const excesses = (samples: Float32Array) =>
      new Float32Array(780).map((_, piece) => 100 * energyOf(samples.subarray(80 * piece + 800, 80 * piece + 880)) - 1);
    expect(Math.abs(correlation(excesses(far.omni), excesses((await heard).omni)))).toBeLessThan(0.11);
  });

  test("is another with another seed", async () => {
    const { omni } = await responsesOf(field, "stereo", LOW_RATE, { seed: 2 });
    expect(Math.abs(correlation(omni, (await heard).omni))).toBeLessThan(0.02);
  });
});

describe.each<[string, Vector3]>([
  ["near the origin", [3, 2, 1]],
  ["at map coordinates", [512_345.6, 5_412_345.6, 420]],
])("%s", (_, place) => {
  const field = { ...steady(4), receiverPosition: place, sourcePosition: add(place, [5, 0, 0]) };
  const centres = [125, 250, 500, 1000, 2000, 3000];
  const here = responsesOf(field, "stereo", LOW_RATE);

  test.each([
    ["receiverPosition", 0.002],
    ["receiverPosition", 0.1],
    ["sourcePosition", 0.1],
    ["sourcePosition", 7],
  ] as const)("tails whose %s differs by %f m cohere as sin(kd)/kd", async (key, metres) => {
    const there = await responsesOf({ ...field, [key]: add(field[key], [0, metres, 0]) }, "stereo", LOW_RATE);
    const found = await coherences((await here).omni, there.omni, centres, LOW_RATE);
    for (const [index, hertz] of centres.entries()) {
      // Noise of bandwidth B scatters by 1/√(2BT) in a time T, and a mean over n directions by 1/√(2n).
      const deviation = Math.sqrt(1 / (2 * 0.23 * hertz * 4) + 1 / (2 * 384)) * Math.min(1, metres / 0.1);
      expect(Math.abs(found[index] - diffuseCoherence(hertz, metres)), `${hertz} Hz`).toBeLessThan(3 * deviation);
    }
  });
});

test("on every rig the tails are uncorrelated, and sum at the listener to the omnidirectional one", async () => {
  const field = steady(1);
  const alone = await responsesOf(field, "ambisonic1", LOW_RATE);
  for (const output of [
    ...BUILT_IN_LAYOUTS.map((layout) => loudspeakerOutput(layout, LOW_RATE)),
    loudspeakerOutput(BUILT_IN_LAYOUTS[2], LOW_RATE, { panner: "dbap", hull: "blend" }),
  ]) {
    const { omni, channels } = await synthesiseResponses(field, output, { facing: [-1, 0.3, 0], seed: 1 });
    const atListener = new Float32Array(omni.length);
    for (const samples of channels) addScaled(atListener, samples, 1);
    expect(largestDifference(omni, alone.omni)).toBe(0);
    expect(largestDifference(atListener, omni)).toBeLessThan(1e-6);
    expect(Math.abs(decibels(energyOf(atListener) / energyOf(...channels)))).toBeLessThan(0.2);
    expect(channels.map((samples) => energyOf(samples) > 0)).toEqual(output.channelNames.map((name) => name !== "lfe"));
  }
});

test("the treble decays as the air has it at each frequency, up to Nyquist", async () => {
  const climate = { temperatureCelsius: 20, humidityPercent: 50 };
  const { attenuationPerMetre } = airAt(climate);
  const power = (band: number, seconds: number) => Math.exp(-(5 + attenuationPerMetre[band] * SPEED) * seconds);
  const { omni } = await responsesOf(fieldOf([], { seconds: 0.5, power }), "stereo", 48_000, { climate });
  const windowed = (seconds: number) =>
    omni.slice(48_000 * seconds, 48_000 * seconds + 9600).map((sample, at) => sample * Math.sin((Math.PI * at) / 9600));
  const [early, late] = await Promise.all([0.02, 0.27].map(windowed).map((part) => crossPower(part, part, 48_000)));
  for (const hertz of [3000, 5600, 10_000, 12_500, 16_000, 20_000]) {
    const fallDb = decibels(early(hertz - 500, hertz + 500) / late(hertz - 500, hertz + 500));
    const expectedDb = 0.25 * (decibels(Math.exp(5)) + SPEED * attenuationDbPerMetre(hertz, climate));
    expect(Math.abs(fallDb - expectedDb), `${hertz} Hz`).toBeLessThan(1.5);
  }
});

test("the tail comes from where the field says", async () => {
  const tail = { seconds: 1, power: () => 1, spread: ([, y]: readonly number[]) => Number(y > 0.9) };
  const { channels, omni } = await responsesOf(fieldOf([], tail), "ortho5", LOW_RATE);
  expect(energyOf(omni)).toBeCloseTo(1, 0.5);
  expect(energyOf(channels[1]) / energyOf(omni)).toBeGreaterThan(0.8);
  expect(energyOf(channels[3]) / energyOf(omni)).toBeLessThan(1e-4);
  const [left, right] = (await responsesOf(fieldOf([], tail), "binaural")).channels;
  expect(decibels(energyOf(left) / energyOf(right))).toBeGreaterThan(4);
});

test("a far tail that few rays drew does not crackle", async () => {
  const smooth = decayingTail(1, () => 1);
  const random = seededRandom(1);
  const hits = Array.from({ length: 1200 }, (_, bin) => (bin < 400 ? 1 : 10 * Number(random() < 0.1)));
  const power = (band: number, seconds: number) => smooth.power(band, seconds) * hits[Math.floor(1000 * seconds)];
  const { omni } = await responsesOf(fieldOf([], { ...smooth, power }), "stereo");
  const level = (step: number) => decibels(energyOf(omni.subarray((step * RATE) / 200, ((step + 1) * RATE) / 200)));
  for (let step = 120; step < 200; step++) expect(Math.abs(level(step + 1) - level(step))).toBeLessThan(3.5);
});

test("an echo in the histogram stays sharp", async () => {
  const smooth = decayingTail(1, () => 2);
  const power = (band: number, seconds: number) =>
    smooth.power(band, seconds) + 100 * Number(Math.abs(seconds - 0.2) < 0.001);
  const { omni } = await responsesOf(fieldOf([], { seconds: 0.8, power }), "stereo");
  const around = (seconds: number) => energyOf(omni.subarray((seconds - 0.004) * RATE, (seconds + 0.004) * RATE));
  expect(around(0.2 + 1 / SPEED) - around(0.22)).toBeGreaterThan(0.7 * 0.2);
});

test("a field that was cut short keeps its level, and then fades to nothing", async () => {
  const field = { ...fieldOf([arrivalFrom([SPEED / 100, 0, 0])], { seconds: 0.99, power: () => 1 }), cutShort: true };
  const { omni } = await responsesOf(field, "stereo");
  expect(Math.abs(omni.length - RATE)).toBeLessThanOrEqual(1);
  // Three standard deviations of the energy of 6,400 Gaussian samples are 5 %.
  expect(Math.abs(energyOf(omni.subarray(0.7 * RATE, 0.9 * RATE)) / 0.2 - 1)).toBeLessThan(0.05);
  expect(decibels(energyOf(omni.subarray(-0.002 * RATE)) / 0.002)).toBeLessThan(-50);
});

test("a response that ends by itself ends in silence", async () => {
  const tail = decayingTail(1, () => 0.25);
  const { omni } = await responsesOf(fieldOf([arrivalFrom([2, 0, 0])], tail), "stereo");
  expect(decibels((peakOf([omni.subarray(-0.01 * RATE)]) / peakOf([omni])) ** 2)).toBeLessThan(-100);
});
