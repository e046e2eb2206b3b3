import { expect, test } from "vitest";
import { measureGrid } from "../../waves/grid/grid.ts";
import { box, material } from "../tracing/shapes.ts";
import { planOf } from "./setups.ts";

const isChosen = (polygons, absorption) =>
  planOf(polygons, material(absorption, 0), [1, 1, 1], { isOptional: true }).plan !== undefined;

test('"auto" takes a small, live, closed room, and no other', () => {
  expect(isChosen(box(5, 4, 3), 0.1)).toBe(true);
  expect(isChosen(box(5, 4, 3), 0.9)).toBe(false);
  expect(isChosen(box(12, 9, 5), 0.02)).toBe(false);
  expect(
    isChosen(
      box(5, 4, 3).filter(({ surface }) => surface !== "wall1"),
      0.1,
    ),
  ).toBe(false);
  expect(isChosen(box(14, 10, 5), 0.5)).toBe(false);
});

test("a room in a large site gets a grid of its own size", () => {
  const ground = {
    surface: "ground",
    vertices: [
      [-900, -900, -1],
      [900, -900, -1],
      [0, 900, -1],
    ],
  };
  const { plan } = planOf([...box(14, 3, 3), ground], material(0.1, 0), [1, 1, 1]);
  expect(measureGrid(plan.grid).volumeCubicMetres).toBeCloseTo(126, 0);
  expect(plan.grid.lattice.nodeCount).toBeLessThan(1e6);
});

test("a grid past the limit is refused, with its size and the frequency that would fit", () => {
  const ask = () => planOf(box(40, 25, 18), material(0.1, 0), [1, 1, 1], { upToHz: 1000, volumeCubicMetres: 18_000 });
  expect(ask).toThrow(
    /need a grid of 1171 × 734 × 531, .* The limit is 40,000,000\. Lower waves.upToHz to 439 or less/,
  );
});
