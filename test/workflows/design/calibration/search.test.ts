import { describe, expect, test } from "vitest";
import { LOSSLESS_AIR } from "../../../../acoustics/air.ts";
import { eyringSeconds } from "../../../../acoustics/diffuse-field.ts";
import { seededRandom } from "../../../../base/random.ts";
import { solveWithinBounds } from "../../../../workflows/design/calibration/bounded-least-squares.ts";
import type { Shifts } from "../../../../workflows/design/calibration/problem.ts";
import { searchShifts } from "../../../../workflows/design/calibration/search.ts";
import {
  asWritten,
  chooseUnknowns,
  shiftBounds,
  shiftedMaterials,
} from "../../../../workflows/design/calibration/unknowns.ts";
import { material } from "../../../tracing/shapes.ts";

test("least squares finds the free answer, and the best one along a bound", () => {
  // x + y = 3 and x − y = 1.
  const terms = [
    { offset: -3, slopes: [1, 1] },
    { offset: -2, slopes: [2, -2] },
  ];
  const free = { min: -9, max: 9 };
  expect(solveWithinBounds(terms, [free, free])).toEqual([expect.closeTo(2, 5), expect.closeTo(1, 5)]);
  expect(solveWithinBounds(terms, [{ min: -9, max: 1 }, free])).toEqual([expect.closeTo(1, 5), expect.closeTo(0.4, 5)]);
});

describe("the search, on Eyring's formula", () => {
  const surfaces = {
    names: ["floor", "ceiling", "wall-a", "wall-b"],
    keys: ["floor", "*", "wall*", "wall*"],
    areasSquareMetres: [100, 100, 200, 200],
    materials: [0.3, 0.05, 0.1, 0.1].map((absorption) => material(absorption, 1)),
  };
  const reverberation = (materials) =>
    eyringSeconds({
      volumeCubicMetres: 1000,
      surfaceAreasSquareMetres: surfaces.areasSquareMetres,
      materials,
      air: LOSSLESS_AIR,
    });

  async function fittedTo(secondsByBand: Record<number, number>, vary?: string[], noise = () => 1) {
    const unknowns = chooseUnknowns(surfaces, vary);
    const bands = Object.keys(secondsByBand).map(Number);
    const targets = bands.map((band) => ({
      sources: [0],
      receivers: [0],
      parameter: "T30" as const,
      band,
      value: secondsByBand[band],
    }));
    const materialsAt = (shifts: Shifts) => shiftedMaterials(surfaces.materials, unknowns, shifts, bands);
    const trace = async () => {
      const errors = bands.map(noise);
      return (shifts: Shifts) => bands.map((band, index) => errors[index] * reverberation(materialsAt(shifts))[band]);
    };
    const bounds = shiftBounds(surfaces.materials, unknowns);
    return asWritten(
      materialsAt(await searchShifts({ targets, bounds, plausibleShift: vary ? 2 : 0.5, trace })),
      unknowns,
    );
  }

  test("meets a target in each band, and the other bands follow", async () => {
    const found = reverberation(await fittedTo({ 1: 3, 3: 1.2 }));
    expect([found[1] / 3, found[3] / 1.2]).toEqual([expect.closeTo(1, 1.5), expect.closeTo(1, 1.5)]);
    expect([found[0], found[7]]).toEqual([found[1], found[3]]);
    expect(found[2]).toSatisfy((seconds) => seconds < found[1] && seconds > found[3]);
  });

  test("changes only the named surface, to the value that Eyring's formula needs", async () => {
    const fitted = await fittedTo({ 3: 1 }, ["CEIL*"]);
    const needed = (600 * (1 - Math.exp(-161 / 600)) - 70) / 100;
    expect(fitted[1].absorption[3]).toBeCloseTo(needed, 1.7);
    expect(fitted.toSpliced(1, 1)).toEqual(surfaces.materials.toSpliced(1, 1));
  });

  test("stops at the physical bound short of a target that cannot be met", async () => {
    expect((await fittedTo({ 3: 0.2 }, ["ceiling"]))[1].absorption[3]).toSatisfy(
      (alpha) => alpha > 0.95 && alpha <= 0.99,
    );
  });

  test("a surface with little effect is not led the wrong way by noise", async () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seededRandom(seed);
      const fitted = await fittedTo({ 3: 1.2 }, ["ceiling"], () => 1 + 0.12 * (random() - 0.5));
      expect(reverberation(fitted)[3] / 1.2).toSatisfy((ratio) => Math.abs(ratio - 1) < 0.1);
    }
  });

  test("leaves a room that already fits alone", async () => {
    expect(await fittedTo({ 3: reverberation(surfaces.materials)[3] as number })).toEqual(surfaces.materials);
  });

  test("surfaces of one material move together, and the least of many share one unknown", () => {
    expect(chooseUnknowns(surfaces, undefined)).toEqual([[2, 3], [0], [1]]);
    const names = Array.from({ length: 40 }, (_, index) => `s${index}`);
    const many = {
      names,
      keys: names,
      areasSquareMetres: names.map((_, index) => 40 - index),
      materials: names.map(() => material(0.1, 0)),
    };
    expect(chooseUnknowns(many, undefined).map((unknown) => unknown.length)).toEqual([...Array(11).fill(1), 29]);
    expect(() => chooseUnknowns(surfaces, ["celing"])).toThrow(/matches no surface. Did you mean "ceiling"/);
  });
});
