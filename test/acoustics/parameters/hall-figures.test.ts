import { expect, test } from "vitest";
import { echogramOf } from "../../../acoustics/parameters/field-responses.ts";
import { bassRatio, initialTimeDelayGapMs, stageSupport } from "../../../acoustics/parameters/hall-figures.ts";
import { predict } from "../../support/scenes.ts";
import { box } from "../../tracing/shapes.ts";
import { arrival, exponential, fieldOf, histogramOf, NO_HISTOGRAM } from "../synthetic.ts";

test("support is that of a direct sound and an exponential tail", () => {
  const tail = histogramOf((from, to) => 0.1 * exponential(2)(from, to), 3);
  const [echogram] = echogramOf(fieldOf(tail, [arrival(0, 1)]));
  expect(stageSupport(echogram)).toEqual({ STearly: expect.closeTo(-14.35, 2), STlate: expect.closeTo(-13.04, 2) });
});

test("the bass ratio needs all four bands", () => {
  expect(bassRatio({ 125: 2.6, 250: 2.2, 500: 2.1, 1000: 1.9 })).toBeCloseTo(1.2, 9);
  expect(bassRatio({ 125: null, 250: 2.2, 500: 2.1, 1000: 1.9 })).toBeNull();
});

test("the gap passes over a faint reflection, and needs the direct sound", () => {
  const reflections = [arrival(0.01, 0.005, ["absorber"]), arrival(0.025, 0.2, ["wall"])];
  expect(initialTimeDelayGapMs(fieldOf(NO_HISTOGRAM, [arrival(0, 1), ...reflections]))).toBeCloseTo(25, 6);
  expect(initialTimeDelayGapMs(fieldOf(NO_HISTOGRAM, reflections))).toBeNull();
});

test("in a box the gap is the nearest wall's, and only a receiver 1 m away has support", async () => {
  const receivers = [
    { name: "seat", position: [12, 4, 1.5] },
    { name: "stand", position: [4, 5, 1.5] },
  ];
  const sources = [{ name: "voice", position: [4, 4, 1.5] }];
  const { pairs, compliance } = await predict(
    { sources, receivers, target: { G: { max: 30 }, STearly: { min: -40 } } },
    box(20, 12, 8),
  );
  const [seat, stand] = pairs;
  expect(seat.hallFigures.ITDG).toBeCloseTo((Math.hypot(8, 8) - 8) / 0.3432, 1);
  expect(seat.stageSupport).toBeUndefined();
  expect(stand.hallFigures.STearly).toBeCloseTo(stand.stageSupport.STearly[500], 0);
  expect(compliance.map(({ value }) => value)).toEqual([seat.singleNumbers.G, stand.hallFigures.STearly]);
});
