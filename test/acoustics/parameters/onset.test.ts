import { expect, test } from "vitest";
import { onsetSeconds } from "../../../acoustics/parameters/onset.ts";
import { analyseResponse } from "../../../acoustics/recorded/analyse-response.ts";
import { arrivalFrom, fieldOf, SPEED } from "../../render/synthesis/fields.ts";
import { responsesOf } from "../../render/synthesis/measures.ts";

const RATE = 48_000;
const reflection = arrivalFrom([0, 20, 0], 1, () => 400);
const direct = (levelDb: (band: number) => number) =>
  arrivalFrom([10, 0, 0], 0, (band) => 100 * 10 ** (levelDb(band) / 10));
const tailFrom = (fromSeconds: number, level: number) => ({
  seconds: 0.12,
  power: (_: number, seconds: number) => (seconds > fromSeconds ? level * Math.exp(-100 * (seconds - fromSeconds)) : 0),
});

test.each([
  ["a direct sound 14 dB under a reflection", fieldOf([direct(() => -14), reflection]), 10 / SPEED],
  ["one 26 dB under it", fieldOf([direct(() => -26), reflection]), 20 / SPEED],
  ["one that has only bass", fieldOf([direct((band) => (band < 2 ? -10 : -60)), reflection]), 20 / SPEED],
  ["a faint one before scattered sound", fieldOf([direct(() => -60)], tailFrom(0.02, 100)), 10 / SPEED + 0.02],
  ["faint scattered sound before a reflection", fieldOf([direct(() => -60), reflection], tailFrom(0, 1)), 20 / SPEED],
])("a field and its response begin together: %s", async (_, field, seconds) => {
  expect(onsetSeconds(field)).toBeCloseTo(seconds, 6);
  const { omni } = await responsesOf(field, "mono", RATE);
  expect(analyseResponse([omni], RATE, { compensatesNoise: false }).onsetSeconds).toBeCloseTo(seconds, 3);
});
