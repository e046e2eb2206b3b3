import { expect, test } from "vitest";
import { formatCompliance } from "../../cli/printing/compliance.ts";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { predict, writeScene } from "../support/scenes.ts";

const limitsOf = async (target: unknown) => (await prepareScene(writeScene({ target }).loaded)).target.limits;

test("a brief limits the bands that it names, and joins a standard", async () => {
  expect(await limitsOf({ t30: { min: 0.4, max: { 500: 0.8, "2k": 0.7 } }, STI: { min: 0.6 } })).toEqual([
    { parameter: "T30", band: 500, min: 0.4, max: 0.8 },
    { parameter: "T30", band: 2000, min: 0.4, max: 0.7 },
    { parameter: "STI", band: null, min: 0.6, max: null },
  ]);
  expect(await limitsOf({ standard: "DIN-18041-A3", STI: { min: 0.6 } })).toHaveLength(7);
  expect(await limitsOf("DIN-18041-A3")).toHaveLength(6);
});

test.each([
  ["din18041-a3", 'or "din-18041-a3" or'],
  [{}, "target is empty"],
  [{ T60: { max: 1 } }, 'unknown key "T60"'],
  [{ T30: {} }, "target.T30 has no limit"],
  [{ T30: { min: 1, max: { 500: 0.5 } } }, "at 500 Hz: min is 1, above max"],
  [{ D50: { min: 50 } }, "Write 50 % as 0.5"],
  [{ STI: { min: { 500: 0.6 } } }, "STI is not judged by band"],
])("the target %j is refused", (target, message) => expect(limitsOf(target)).rejects.toThrow(message));

test("group B is judged on the surfaces' absorption area", async () => {
  const results = await predict({ target: "din-18041-b4", materials: { "*": { absorption: 0.15 } } });
  const row = {
    parameter: "A/V",
    value: expect.closeTo((0.15 * 142) / 105, 6),
    min: expect.closeTo(0.229, 3),
    passes: false,
  };
  expect(results.compliance).toMatchObject([row, row, row, row]);
  expect(formatCompliance(results).join("\n")).toMatch(
    /B4: too close to call in 4 of 4 limits.*misses 4.*0\.203 +0\.229 .*too low.*unoccupied.*3\.00 m/s,
  );
});

test("a scene without receivers is judged by its seats", async () => {
  const seatMap = { surfaces: ["floor"], spacing: 3 };
  const { compliance, trace } = await predict({ receivers: [], seatMap, target: { G: { min: 0, everySeat: true } } });
  expect(compliance[0].value).toBe(Math.min(...trace.seatMap.sources[0].singleNumbers.G));
});
