import { describe, expect, test } from "vitest";
import { BAND_CENTRES_HZ, decibels } from "../../../acoustics/bands.ts";
import { estimateParameters } from "../../../acoustics/parameters/estimate.ts";
import { justNoticeableDifference } from "../../../acoustics/parameters/names.ts";
import { analyseResponse } from "../../../acoustics/recorded/analyse-response.ts";
import { seededRandom } from "../../../base/random.ts";
import { sum } from "../../../base/statistics.ts";
import { BUILT_IN_LAYOUTS } from "../../../render/layouts/built-in.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { ambisonicOutput, loudspeakerOutput } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { largestDifference } from "../../support/signals.ts";
import { arrivalFrom, decayingTail, fieldOf, SPEED, shoeboxArrivals } from "./fields.ts";
import { correlation, crossPower, energyOf, octaveLevels, RATE, responsesOf } from "./measures.ts";

const TAIL_ENERGY = 0.15;

/** Source and receiver are on the room's axis, so most reflections have twins. */
const arrivals = shoeboxArrivals([14, 9, 6], [3, 4.5, 3], [10, 4.5, 3], 3, 0.5);
const room = fieldOf(
  arrivals,
  decayingTail(TAIL_ENERGY, () => 0.8),
);
const roomEnergy = TAIL_ENERGY + sum(arrivals.map(({ energy }) => energy[0]));
const onOrtho5 = responsesOf(room, "ortho5");

const tailOf = (samples: Float32Array) => samples.subarray(0.2 * RATE);

describe("a symmetric room", () => {
  test("has the field's level at the bands' centres and crossovers", async () => {
    const centres = Array.from({ length: 13 }, (_, step) => 125 * 2 ** (step / 2));
    const levels = await octaveLevels((await onOrtho5).omni, centres);
    for (const level of levels) expect(Math.abs(level - decibels(roomEnergy))).toBeLessThan(0.75);
  });

  test("has nothing below 10 Hz, and nothing before the direct sound", async () => {
    const { omni, channels } = await onOrtho5;
    expect(decibels((await crossPower(omni))(0, 10) / roomEnergy)).toBeLessThan(-15);
    expect(peakOf([omni, ...channels].map((samples) => samples.subarray(0, (7 / SPEED) * RATE - 4)))).toBe(0);
  });

  test("has tails that opposite loudspeakers do not share", async () => {
    const [front, left, back, right] = (await onOrtho5).channels.map(tailOf);
    expect(Math.abs(correlation(front, back))).toBeLessThan(0.06);
    expect(Math.abs(correlation(left, right))).toBeLessThan(0.06);
  });

  test("has the echo density of noise on every channel", async () => {
    for (const samples of (await onOrtho5).channels) {
      const piece = samples.subarray(0.4 * RATE, 0.44 * RATE);
      const deviation = Math.sqrt(energyOf(piece) / piece.length);
      // Of Gaussian noise, erfc(1/√2) lies outside one deviation (Abel and Huang, AES 121, 2006).
      expect(piece.filter((sample) => Math.abs(sample) > deviation).length / piece.length).toBeCloseTo(0.3173, 1);
    }
  });

  test("has the same energy on every layout, and the same omnidirectional response", async () => {
    const outputs = [
      ...BUILT_IN_LAYOUTS.map((layout) => loudspeakerOutput(layout, RATE)),
      loudspeakerOutput(BUILT_IN_LAYOUTS[2], RATE, { panner: "dbap", hull: "blend" }),
    ];
    for (const output of outputs) {
      const { omni, channels } = await synthesiseResponses(room, output, { facing: [-1, 0.3, 0], seed: 1 });
      expect(Math.abs(decibels(energyOf(...channels) / roomEnergy))).toBeLessThan(0.25);
      expect(largestDifference(omni, (await onOrtho5).omni)).toBe(0);
    }
  });

  test("is its own W channel, and another seed gives another tail", async () => {
    const { omni, channels } = await synthesiseResponses(room, ambisonicOutput(1, RATE), {
      facing: [1, 0, 0],
      seed: 2,
    });
    expect(largestDifference(channels[0], omni)).toBe(0);
    expect(Math.abs(correlation(tailOf(omni), tailOf((await onOrtho5).omni)))).toBeLessThan(0.06);
    // SN3D gives each first-order channel a third of a diffuse field.
    for (const samples of channels.slice(1)) {
      expect(energyOf(tailOf(samples)) / energyOf(tailOf(omni))).toBeCloseTo(1 / 3, 1);
    }
  });
});

test("the response gives back the field's parameters, even where the treble dies far sooner", async () => {
  const seconds = [1.2, 1.2, 1.1, 1, 1, 0.9, 0.75, 0.45];
  const field = fieldOf(
    shoeboxArrivals([20, 13, 8], [4, 5, 1.5], [14, 8, 1.2], 3, 0.55),
    decayingTail(0.05, (band) => seconds[band]),
  );
  const reported = estimateParameters(field, []).values;
  const measured = analyseResponse([(await responsesOf(field, "stereo")).omni], RATE).values;
  for (const name of ["EDT", "T20", "T30", "C50", "C80", "D50", "Ts"] as const) {
    for (let band = BAND_CENTRES_HZ.indexOf(500); band < BAND_CENTRES_HZ.length; band++) {
      const [wanted, found] = [reported[name][band] as number, measured[name][band] as number];
      expect(Math.abs(found - wanted), `${name}, band ${band}`).toBeLessThan(
        justNoticeableDifference(name, wanted) ?? 0,
      );
    }
  }
});

test("noise comes from where the field says", async () => {
  const tail = { ...decayingTail(1, () => 0.3), spread: ([, y]: readonly number[]) => Number(y > 0.9) };
  const { channels, omni } = await responsesOf(fieldOf([], tail), "ortho5");
  const early = (samples: Float32Array) => energyOf(samples.subarray(0, 0.05 * RATE));
  expect(early(channels[1]) / early(omni)).toBeGreaterThan(0.85);
  expect(early(channels[3]) / early(omni)).toBeLessThan(1e-4);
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
  expect(around(0.2 + 1 / SPEED) - around(0.22)).toBeGreaterThan(0.85 * 0.2);
});

test("a field that was cut short keeps its level, and then fades to nothing", async () => {
  const field = { ...fieldOf([arrivalFrom([SPEED / 100, 0, 0])], { seconds: 0.99, power: () => 1 }), cutShort: true };
  const { omni } = await responsesOf(field, "stereo");
  expect(Math.abs(omni.length - RATE)).toBeLessThanOrEqual(1);
  expect(energyOf(omni.subarray(0.7 * RATE, 0.9 * RATE))).toBeCloseTo(0.2, 2);
  expect(decibels(energyOf(omni.subarray(-0.002 * RATE)) / 0.002)).toBeLessThan(-50);
});

test("a response that ends by itself ends in silence", async () => {
  const { omni } = await responsesOf(
    fieldOf(
      [arrivalFrom([2, 0, 0])],
      decayingTail(1, () => 0.25),
    ),
    "stereo",
  );
  expect(decibels((peakOf([omni.subarray(-0.01 * RATE)]) / peakOf([omni])) ** 2)).toBeLessThan(-100);
});
