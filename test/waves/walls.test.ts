import { expect, test } from "vitest";
import { diffuseAbsorptionAt } from "../../acoustics/impedance/absorption.ts";
import { surfaceAdmittance } from "../../acoustics/impedance/admittance.ts";
import { wallOf } from "../../waves/walls/fit-wall.ts";
import { admittanceFor, parisAbsorption } from "../../waves/walls/paris.ts";
import { admittanceAt } from "../../waves/walls/wall.ts";

const porous = (thicknessMetres) => ({ kind: "porous", thicknessMetres, flowResistivity: 20_000 });
const local = (...layers) => ({ layers, isLocallyReacting: true });

test("Paris's closed form agrees with the integral over angle, and is inverted", () => {
  const impedance = local(porous(0.1));
  const { re, im } = surfaceAdmittance(impedance, 125);
  expect(parisAbsorption(re, im)).toBeCloseTo(diffuseAbsorptionAt(impedance, 125), 4);
  for (const absorption of [0.01, 0.3, 0.9])
    expect(parisAbsorption(admittanceFor(absorption))).toBeCloseTo(absorption, 6);
});

test.each([
  ["rising", [0.02, 0.04, 0.09]],
  ["falling", [0.3, 0.2, 0.1]],
  ["peaked", [0.15, 0.3, 0.2]],
  ["steep", [0.1, 0.3, 0.7]],
])("a wall follows a %s table within 15 %%", (_, lowest) => {
  const wall = wallOf({ absorption: [...lowest, 0, 0, 0, 0, 0], scattering: [] }, 177);
  for (const [band, hertz] of [63, 125].entries()) {
    expect(Math.abs(parisAbsorption(...admittanceAt(wall, hertz)) / lowest[band] - 1)).toBeLessThan(0.15);
  }
});

test.each([
  ["wool", local(porous(0.1))],
  ["wool over air", local(porous(0.05), { kind: "air", thicknessMetres: 0.3 })],
  [
    "a panel",
    local({ kind: "membrane", massKgPerSquareMetre: 6 }, { kind: "air", thicknessMetres: 0.05 }, porous(0.05)),
  ],
])("a wall follows the complex admittance of %s within a tenth", (_, impedance) => {
  const wall = wallOf({ absorption: [], scattering: [], impedance }, 177);
  for (const hertz of [40, 63, 75, 90, 125, 170]) {
    const [{ re, im }, [real, imaginary]] = [surfaceAdmittance(impedance, hertz), admittanceAt(wall, hertz)];
    expect(Math.hypot(real - re, imaginary - im) / Math.hypot(re, im)).toBeLessThan(0.1);
  }
});
