import { expect, test } from "vitest";
import { scale } from "../../base/vector.ts";
import { sizeWarnings } from "../../geometry/plausibility.ts";
import { METRES_PER_UNIT } from "../../geometry/units.ts";
import { box, moved, type Polygon, toObj } from "../tracing/shapes.ts";
import { read } from "./reading.ts";

const unnamed = (polygons: Polygon[]) => polygons.map(({ vertices }) => ({ surface: "a", vertices }));
const yUp = (polygons: Polygon[]) => moved(polygons, ([x, y, z]) => [x, z, -y]);

test.each(["mm", "cm", "in"] as const)("a room drawn in %s and read as metres names its unit", async (unit) => {
  const model = await read("a.obj", toObj(moved(box(12, 8, 5), (point) => scale(point, 1 / METRES_PER_UNIT[unit]))));
  expect(model).toMatchObject({ units: "m", unitsFrom: "convention", likelyUnits: unit, likelyUp: "z" });
  expect(sizeWarnings(model)).toEqual([expect.stringContaining(`set model.units to "${unit}" for 12 × 8 × 5 m`)]);
});

test("a hall that wrongly declares millimetres names metres", async () => {
  const model = await read("a.obj", `# File units = millimeters\n${toObj(box(40, 20, 18))}`);
  expect(model).toMatchObject({ units: "mm", unitsFrom: "file", likelyUnits: "m" });
  expect(sizeWarnings(model)[0]).toContain("The model spans 0.04 × 0.02 × 0.018 m. If it was drawn in metres");
});

test.each([
  ["a booth", box(1.2, 1.2, 2.3)],
  ["a tunnel", box(800, 8, 6)],
  ["a cathedral", box(120, 30, 42)],
  ["an open field", box(300, 300, 1).slice(0, 1)],
])("%s draws no warning", async (_, polygons) => {
  expect(sizeWarnings(await read("a.obj", toObj(unnamed(polygons))))).toEqual([]);
});

test("a room on its side is told by its shape, or else by its floor", async () => {
  for (const polygons of [unnamed(box(20, 30, 8)), box(6, 5, 5)]) {
    const model = await read("a.obj", toObj(yUp(polygons)));
    expect(model).toMatchObject({ up: "z", likelyUp: "y" });
    expect(sizeWarnings(model)).toEqual([expect.stringContaining('set model.up to "y"')]);
  }
});

test("a tower with a named floor is upright", async () => {
  expect((await read("a.obj", toObj(box(5, 5, 30)))).likelyUp).toBe("z");
});
