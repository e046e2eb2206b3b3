import { expect, test } from "vitest";
import { systemEchoFindings } from "../../../acoustics/findings/system-echoes.ts";
import { mixFields, withStrongestPaths } from "../../../acoustics/systems/mix-fields.ts";
import { suggestDelays } from "../../../acoustics/systems/suggest-delays.ts";
import { hearTogether, systemFigures } from "../../../acoustics/systems/system.ts";
import { arrival, exponential, fieldOf, histogramOf, NO_HISTOGRAM } from "../synthetic.ts";

const CLICK = fieldOf(NO_HISTOGRAM, [arrival(0, 1)]);
const DECAY = fieldOf(histogramOf(exponential(1), 1.5));
const twice = (field, delaySeconds, gain = 1) => [
  { source: "main", field, gain: 1, delaySeconds: 0 },
  { source: "fill", field, gain, delaySeconds },
];
const figuresOf = (mixed) => systemFigures({ name: "pa", members: [], levelDb: 70 }, hearTogether(mixed));

// The values follow from m(F) = |cos πFτ| / √(1 + (2πFT / 13.8)²).
test.each([
  [0, 1, 0.588],
  [0.05, 0.733, 0.509],
  [0.1, 0.685, 0.47],
])("two equal sounds %f s apart have an STI of %f, and of %f as decays", (seconds, ofClicks, ofDecays) => {
  // An echogram puts a click in the middle of its step, 0.5 ms late at 50 ms, where STI falls by 0.004 a millisecond.
  expect(Math.abs(figuresOf(mixFields(twice(CLICK, seconds))).sti - ofClicks)).toBeLessThan(0.0025);
  expect(figuresOf(mixFields(twice(DECAY, seconds))).sti).toBeCloseTo(ofDecays, 2.7);
});

test("energies add, whatever part of a bin the delay is", () => {
  const { soundPressureLevelDb, singleNumbers } = figuresOf(mixFields(twice(DECAY, 0.0604, 0.5)));
  expect(soundPressureLevelDb).toBeCloseTo(70 + 10 * Math.log10(1.5), 4);
  expect(singleNumbers.D50).toBeCloseTo(exponential(1)(0, 0.05) / 1.5, 4);
  expect(singleNumbers.LF).toBeNull();
});

test("thinning a sum's paths keeps its level and its clarity", () => {
  const paths = Array.from({ length: 100 }, (_, index) => arrival(0.0021 * index, 0.9 ** index));
  const mixed = mixFields(twice({ ...DECAY, arrivals: paths }, 0.0205));
  const thinned = withStrongestPaths(mixed, 8);
  expect(thinned.arrivals.length).toBeLessThanOrEqual(10);
  expect(figuresOf(thinned).soundPressureLevelDb).toBeCloseTo(figuresOf(mixed).soundPressureLevelDb, 4);
  expect(figuresOf(thinned).singleNumbers.C80).toBeCloseTo(figuresOf(mixed).singleNumbers.C80, 1);
});

test("an echo is laid to the late source, or to the surface that reflects it", () => {
  const find = (parts) =>
    systemEchoFindings(mixFields(parts), parts, { system: "pa", receiver: "r", programme: "speech" });
  expect(find(twice(CLICK, 0.15))).toMatchObject([
    { source: "fill", surfaces: [], delaySeconds: expect.closeTo(0.15) },
  ]);
  expect(find(twice(CLICK, 0.02))).toEqual([]);
  const [main, fill] = twice(CLICK, 0.01);
  const reflected = { ...main, field: fieldOf(NO_HISTOGRAM, [arrival(0, 1), arrival(0.2, 1, ["REAR"])]) };
  expect(find([reflected, fill])).toMatchObject([{ source: "main", surfaces: ["REAR"] }]);
});

test("a fill waits for the front's sound and 10 ms more, and a pair side by side do not wait", () => {
  const at = (x, y) => ({ position: [x, y, 0], gain: 1 });
  const listeners = [
    [10, 5, 0],
    [10, -5, 0],
    [40, 5, 0],
    [40, -5, 0],
  ];
  expect(suggestDelays([at(0, 5), at(0, -5), at(34, 5), at(34, -5)], listeners, 340)).toEqual([0, 0, 0.11, 0.11]);
  expect(suggestDelays([at(34, 5), at(0, 5)], [[40, 5, 0]], 340)).toEqual([0.11, 0]);
});
