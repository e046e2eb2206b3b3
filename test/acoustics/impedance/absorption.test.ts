import { expect, test } from "vitest";
import { rateAbsorption } from "../../../acoustics/absorption-rating.ts";
import {
  absorptionAt,
  absorptionByAngle,
  diffuseAbsorption,
  diffuseAbsorptionAt,
} from "../../../acoustics/impedance/absorption.ts";
import { surfaceAdmittance } from "../../../acoustics/impedance/admittance.ts";
import { resolveEntry } from "../../../scene/materials/resolve-entry.ts";
import { ANGLE_STEPS } from "../../../tracing/kernel/layout.ts";

const wool = { kind: "porous", thicknessMetres: 0.05, flowResistivity: 20_000 };
const air = (thicknessMetres: number) => ({ kind: "air", thicknessMetres });
const microPerforated = {
  kind: "perforated",
  thicknessMetres: 2e-4,
  holeDiameterMetres: 2e-4,
  holeSpacingMetres: 0.0025,
};
const perforated = { kind: "perforated", thicknessMetres: 0.006, holeDiameterMetres: 0.005, openShare: 0.05 };
const impedanceOf = (entry) => resolveEntry(entry, "here").impedance;

// Normal and random incidence at 125, 500 and 2000 Hz, from a separate calculation by transfer matrices.
test.each([
  ["wool", [wool], [0.085, 0.15, 0.621, 0.681, 0.947, 0.945]],
  ["wool over a gap", [wool, air(0.1)], [0.443, 0.351, 0.895, 0.875, 0.916, 0.937]],
  ["a micro-perforated foil", [microPerforated, air(0.06)], [0.104, 0.043, 0.864, 0.491, 0.298, 0.51]],
  ["a perforated board", [perforated, wool], [0.1, 0.172, 0.99, 0.932, 0.139, 0.204]],
  ["a membrane", [{ kind: "membrane", massKgPerSquareMetre: 4 }, wool], [0.779, 0.797, 0.004, 0.01, 0, 0.001]],
])("%s absorbs as it should", (_, layers, expected) => {
  const impedance = impedanceOf({ layers });
  const found = [125, 500, 2000].flatMap((hertz) => [
    absorptionAt(impedance, hertz, 1),
    diffuseAbsorptionAt(impedance, hertz),
  ]);
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, 3)));
});

test("a divided cavity resonates at every angle", () => {
  expect(
    diffuseAbsorptionAt(impedanceOf({ layers: [microPerforated, air(0.06)], reaction: "local" }), 500),
  ).toBeCloseTo(0.882, 3);
});

test.each([0.001, 0.02, 0.64, 5])("an admittance of %d has Paris's absorption in closed form", (beta) => {
  const exact = 8 * beta * (1 + beta / (1 + beta) - 2 * beta * Math.log(1 + 1 / beta));
  expect(diffuseAbsorption(impedanceOf({ admittance: beta }))[3] / exact).toBeCloseTo(1, 3);
});

test("a thin layer of air is a spring", () => {
  const { re, im } = surfaceAdmittance(impedanceOf({ layers: [air(0.01)] }), 100);
  expect([re, im]).toEqual([expect.closeTo(0, 9), expect.closeTo(Math.tan((2 * Math.PI) / 343), 9)]);
});

test("the most extreme layers stay passive and finite at every angle that the kernel reads", () => {
  const porous = [1e-4, 5].flatMap((thicknessMetres) =>
    [500, 1e9].map((flowResistivity) => [{ ...wool, thicknessMetres, flowResistivity }]),
  );
  for (const layers of [...porous, [air(5)], [{ ...microPerforated, holeDiameterMetres: 9e-4 }, air(1e-4)]]) {
    const table = absorptionByAngle(impedanceOf({ layers }));
    expect(table).toHaveLength(ANGLE_STEPS + 1);
    expect(table.flat().every((share) => share >= 0 && share <= 1)).toBe(true);
  }
});

test.each([
  [{ absorption: 0.1, admittance: 0.1 }, /both set the absorption/],
  [{ admittance: -1 }, /must be from 0 to 10/],
  [{ absorption: 0.1, reaction: "local" }, /there are none/],
  [{ layers: [wool, perforated] }, /from the room inwards/],
  [{ layers: [{ ...perforated, holeSpacingMetres: 0.02 }, wool] }, /Give one of them/],
  [{ layers: [{ ...microPerforated, holeSpacingMetres: 1e-4 }, wool] }, /between centres/],
])("%j is refused", (entry, message) => {
  expect(() => impedanceOf(entry)).toThrow(message);
});

test("ratings follow ISO 11654", () => {
  const rated = (...values: number[]) => Object.values(rateAbsorption([0, 0, ...values, 0]));
  expect(rated(0.35, 0.7, 0.95, 1, 0.9)).toEqual([0.65, "MH", "C", 0.75]);
  expect(rated(1, 1, 1, 1, 1)).toEqual([1, "", "A", 1]);
  expect(rated(0.6, 0.3, 0.1, 0.05, 0.05)).toEqual([0.1, "L", null, 0.25]);
  expect(rated(0, 0, 0, 0, 0)).toEqual([0, "", null, 0]);
});
