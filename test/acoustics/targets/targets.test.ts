import { describe, expect, test } from "vitest";
import { judge } from "../../../acoustics/targets/judge.ts";
import { LIMITED_NAMES } from "../../../acoustics/targets/limit.ts";
import { STANDARD_NAMES, standardTarget } from "../../../acoustics/targets/standards.ts";

const targetFor = (name: string, volumeCubicMetres: number | null, heightMetres = 3) =>
  standardTarget(name, { volumeCubicMetres, heightMetres });
const limitAt = (band: number, ...room: Parameters<typeof targetFor>) =>
  targetFor(...room).limits.find((limit) => limit.band === band);

describe("the standards", () => {
  test.each([
    ["din-18041-a1", 1000, 1.42],
    ["din-18041-a2", 1000, 0.97],
    ["din-18041-a3", 200, 0.57],
    ["din-18041-a4", 100, 0.38],
    ["din-18041-a5", 1000, 1.25],
    ["din-18041-a5", 20_000, 2],
  ])("%s at %d m³ is %f s ± 20 %%", (name, volume, seconds) => {
    const { min, max } = limitAt(1000, name, volume);
    expect([min / 0.8, max / 1.2]).toEqual([expect.closeTo(seconds, 2), expect.closeTo(seconds, 2)]);
  });

  test("DIN 18041 is wider at 125 and 4000 Hz, and judges nothing beyond", () => {
    const { limits } = targetFor("din-18041-a1", 1000);
    const factors = limits.map(({ band, min, max }) => [band, +(min / 1.42).toFixed(2), +(max / 1.42).toFixed(2)]);
    expect([factors[0], factors.at(-1), limits.length]).toEqual([[125, 0.65, 1.45], [4000, 0.65, 1.2], 6]);
  });

  test("group B goes by the height", () => {
    expect(limitAt(250, "din-18041-b4", 100, 3)).toMatchObject({
      parameter: "A/V",
      min: expect.closeTo(0.229, 3),
      max: null,
    });
    for (const [index, least] of [0.15, 0.2, 0.25, 0.3].entries()) {
      expect(limitAt(2000, `din-18041-b${index + 2}`, 100, 2.5).min).toBe(least);
      expect(limitAt(2000, `din-18041-b${index + 2}`, 100, 2.501).min).toBeCloseTo(least, 2);
    }
  });

  test("ANSI steps at 283 m³, and EBU follows the cube root", () => {
    expect([283, 284].map((volume) => limitAt(500, "ansi-s12.60", volume).max)).toEqual([0.6, 0.7]);
    expect(limitAt(1000, "ebu-3276", 200)).toMatchObject({
      min: expect.closeTo(0.265, 3),
      max: expect.closeTo(0.365, 3),
    });
  });

  test("a room outside the volumes, or without one, is said to be so", () => {
    expect(targetFor("din-18041-a4", 500)).toMatchObject({ applies: true, warnings: [] });
    expect(targetFor("din-18041-a4", 800).warnings[0]).toContain("30 to 500 m³, and this one has 800 m³");
    const open = targetFor("din-18041-a4", null);
    expect(open).toMatchObject({ applies: false, warnings: [expect.stringContaining("cannot be judged")] });
    const positions = [{ parameters: { T30: { 125: 1 } }, singleNumbers: {} }];
    expect(judge(open.limits, { positions })[0]).toMatchObject({ value: 1, passes: null });
  });

  test.each(STANDARD_NAMES)("%s names its edition and source, and has sound limits", (name) => {
    const { title, source, conditions, limits } = targetFor(name, 250);
    expect(title).toMatch(/\(.*\d{4}.*\)/);
    expect([source, conditions[0]]).toEqual([expect.any(String), expect.any(String)]);
    for (const { parameter, min, max } of limits) {
      expect(LIMITED_NAMES).toContain(parameter);
      expect(min ?? 0).toBeLessThan(max ?? Infinity);
      expect(min ?? max).toBeGreaterThan(0);
    }
  });
});

test("a limit is on the mean of the positions, of bands, or on the worst seat", () => {
  const at = (STI: number, ...seconds: (number | null)[]) => ({
    parameters: { T30: { 500: seconds[0], 1000: seconds[1], 2000: seconds[2] } },
    singleNumbers: { STI },
  });
  const room = {
    positions: [at(0.7, 0.7, 0.5, 0.5), at(0.58, 0.7, 0.6, 0.54), at(0.64, null, 1, 1)],
    seats: [at(0.5)],
  };
  const speech = { parameter: "STI", band: null, min: 0.6, max: null } as const;
  const limits = [
    ...targetFor("bb93-primary-classroom", 200).limits,
    speech,
    { ...speech, everySeat: true },
    { parameter: "T30", band: 500, min: null, max: 0.7 },
    { parameter: "T30", band: 125, min: null, max: 0.7 },
  ] as const;
  expect(judge(limits, room).map(({ value, passes }) => [value, passes])).toEqual([
    [expect.closeTo(0.59, 9), true],
    [expect.closeTo(0.64, 9), true],
    [0.5, false],
    [0.7, true],
    [null, null],
  ]);
});
