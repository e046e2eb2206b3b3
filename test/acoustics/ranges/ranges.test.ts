import { expect, test } from "vitest";
import { differenceRange } from "../../../acoustics/ranges/difference.ts";
import { formatRange, meanRange, rangeAbout } from "../../../acoustics/ranges/range.ts";
import { judge } from "../../../acoustics/targets/judge.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { readMaterialTable } from "../../../scene/materials/material-table.ts";
import { predict, writeScene } from "../../support/scenes.ts";

const T30 = { parameter: "T30", band: 1000 };
const roomWith = (absorption: number) =>
  predict({
    materials: { "*": { absorption, scattering: 0.5 } },
    air: false,
    tracing: { rays: 4000, specularOrder: 1 },
  });
const width = ([low, high]) => high - low;

const room = await roomWith(0.25);

test("the materials' part is what a trace with that much more or less absorption gives", async () => {
  const deviation = (0.25 * 0.2) / 1.645;
  const [less, more] = [await roomWith(0.25 - deviation), await roomWith(0.25 + deviation)];
  for (const name of ["T30", "C80", "G", "STI"]) {
    const traced = (more.pairs[0].singleNumbers[name] - less.pairs[0].singleNumbers[name]) / 2;
    expect(room.pairs[0].singleNumberSpreads[name][0] / traced, name).toBeCloseTo(1, 0.6);
  }

  const change = differenceRange(room, more, T30);
  expect(change.difference).toBe(more.pairs[0].parameters.T30[1000] - room.pairs[0].parameters.T30[1000]);
  expect(width(change.range)).toBeLessThan(width(room.pairs[0].ranges.T30[1000]) / 3);
  expect(change.isClear).toBe(true);
  expect(differenceRange(more, room, T30).range[0]).toBeCloseTo(-change.range[1], 9);
  expect(differenceRange(room, room, T30)).toMatchObject({ difference: 0, isClear: false });
  expect(differenceRange(room, more, T30, { receiver: "nobody" })).toBeUndefined();
});

test("a mean of seats loses interference, and keeps the materials' error", () => {
  const seat = (spread) => ({ parameters: { G: { 500: 5 } }, singleNumbers: {}, spreads: { G: { 500: spread } } });
  const widthOf = (spread) => width(meanRange(Array(4).fill(seat(spread)), { parameter: "G", band: 500 }).range);
  expect(widthOf([1, 0, 0])).toBeCloseTo(2 * 1.645);
  expect(widthOf([0, 1, 0])).toBeCloseTo(1.645);
});

test("ranges stay within what a figure can be", () => {
  for (const value of [0, 0.02, 0.5, 0.99, 1]) {
    const [low, high] = rangeAbout("D50", value, [0.1, 0.1, 0]);
    expect([0, low, value, high, 1]).toEqual([0, low, value, high, 1].toSorted((a, b) => a - b));
  }
  expect(rangeAbout("T30", 1, [1, 0, 0])[0]).toBeGreaterThan(0);
  expect([formatRange([-2.14, -0.01], 1), formatRange([1, 2], 1)]).toEqual(["-2.1 to 0.0", "1.0–2.0"]);
});

test("a limit is met or missed only if the whole range says so", () => {
  const [low, high] = room.pairs[0].ranges.T30[1000];
  const limits = [0.99 * low, 1.01 * low, 0.99 * high, 1.01 * high].map((max) => ({ ...T30, min: null, max }));
  expect(judge(limits, { positions: room.pairs }).map(({ passes, verdict }) => [passes, verdict])).toEqual([
    [false, "missed"],
    [false, "too close to call"],
    [true, "too close to call"],
    [true, "met"],
  ]);
});

test("a guess is less certain than a library row, and a scene can state its own", async () => {
  const { vary } = writeScene();
  const library = { tile: { absorption: 0.6, uncertainty: "measured" } };
  const at1000 = async (entry, more = {}) =>
    (await prepareScene(vary({ library, materials: { "*": entry }, ...more }))).uncertainties[0][4];
  expect(await at1000({ material: "brick", guess: true })).toBe(0.4);
  expect(await at1000("brick")).toBe(0.2);
  expect(await at1000("brick", { uncertainty: 0.3 })).toBe(0.3);
  expect(await at1000("tile", { uncertainty: 0.3 })).toBe(0.12);
  expect(await at1000({ absorption: 0.1, uncertainty: "calibrated" })).toBe(0.08);
  expect(
    await at1000({
      mix: [
        { share: 0.5, material: "tile" },
        { share: 0.5, absorption: 0.2 },
      ],
    }),
  ).toBeCloseTo(0.14);
  await expect(at1000({ absorption: 0.1, uncertainty: 20 })).rejects.toThrow(/Write ±20 % as 0.2/);
  const table = Buffer.from("name,absorption_500,uncertainty\na,0.1,Measured\nb,0.1,0.3\nc,0.1,\n");
  const { specification, warnings } = readMaterialTable(table, "m.csv");
  expect(Object.values(specification).map(({ uncertainty }) => uncertainty)).toEqual(["measured", 0.3, undefined]);
  expect(warnings).toEqual([]);
});
