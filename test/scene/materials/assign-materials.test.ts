import { describe, expect, test } from "vitest";
import { assignMaterials } from "../../../scene/materials/assign-materials.ts";
import { resolveEntry } from "../../../scene/materials/resolve-entry.ts";
import type { MaterialEntry } from "../../../scene/materials/types.ts";

const level = (value: number) => Array(8).fill(value);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

describe("an entry", () => {
  test("of one number is level, and scatters 0.1", () => {
    expect(resolveEntry({ absorption: 0 }, "s")).toEqual({ absorption: level(0), scattering: level(0.1) });
  });

  test("is interpolated over octaves, and held level past the ends", () => {
    const { absorption } = resolveEntry({ absorption: { "2 kHz": 0.3, 125: 0.6, "500Hz": 0.9 } }, "s");
    expect(absorption).toEqual(near([0.6, 0.6, 0.75, 0.9, 0.6, 0.3, 0.3, 0.3]));
  });

  test("takes from the library what it does not give itself", () => {
    expect(resolveEntry({ material: "Plaster on_Brick", scattering: 0 }, "s")).toEqual({
      absorption: [0.013, 0.013, 0.015, 0.02, 0.03, 0.04, 0.05, 0.05],
      scattering: level(0),
    });
    expect(resolveEntry({ material: "audience", absorption: 1 }, "s")).toEqual({
      absorption: level(1),
      scattering: resolveEntry("audience", "s").scattering,
    });
  });

  test("scatters a half where the relief is a wavelength deep, within 0.1 to 0.99", () => {
    const { scattering } = resolveEntry({ material: "brick", reliefMetres: 0.343 }, "s");
    expect(scattering.map((value) => Math.round(1000 * value))).toEqual([125, 177, 250, 354, 500, 707, 990, 990]);
    expect(resolveEntry({ absorption: 0, reliefMetres: 0 }, "s").scattering).toEqual(level(0.1));
  });

  test.each<[MaterialEntry, RegExp]>([
    ["plaster-on-brik", /s: the library has no material "plaster-on-brik". Did you mean "plaster-on-brick"/],
    ["heavy carpet", /Did you mean "carpet-heavy"/],
    ["__proto__", /no material "__proto__"/],
    [{ scattering: 0.5 }, /no absorption/],
    [{ absorption: 35 }, /absorption is 35, but must be from 0 to 1.*0.35/],
    [{ absorption: { 500: 2.05 } }, /must be from 0 to 1/],
    [{ absorption: 0.1, scattering: -0.1 }, /scattering is -0.1/],
    [{ absorption: { 100: 0.1 } }, /"100" is not an octave band/],
    [{ absorption: { 1000: 0.1, "1k": 0.2 } }, /1000 Hz twice/],
    [{ absorption: {} }, /no bands/],
    [{ absorption: [0.1, 0.2] }, /bands are unknown/],
    [{ absorption: 0.1, reliefMetres: 50 }, /50 mm as 0.05/],
    [{ absorption: 0.1, reliefMetres: 0.05, scattering: 0.3 }, /both set the scattering/],
  ])("%j is refused", (entry, message) => expect(() => resolveEntry(entry, "s")).toThrow(message));
});

describe("keys", () => {
  test("match by name in any letter case, then by the glob that spells out most", () => {
    const specification = { "*": "brick", "seat*": "audience", "SEATS-R*": "seats-wood", "seats-rear": "marble" };
    const assignment = assignMaterials(["SEATS-REAR", "Seats-Right", "Seats-Left", "constructor"], specification, "s");
    expect(assignment.keys).toEqual(["seats-rear", "SEATS-R*", "seat*", "*"]);
    expect(assignment.libraryNames).toEqual(["marble", "seats-wood", "audience", "brick"]);
    expect(assignment.materials.map((material) => material.absorption[4])).toEqual([0.01, 0.12, 0.97, 0.04]);
    expect(assignment.warnings).toEqual([]);
  });

  test("that differ only in case tell such surfaces apart, and are refused where they cannot", () => {
    const specification = { wall: "brick", WALL: "marble" };
    expect(assignMaterials(["WALL", "wall"], specification, "s").keys).toEqual(["WALL", "wall"]);
    expect(() => assignMaterials(["Wall"], specification, "s")).toThrow(/all name surface "Wall"/);
  });

  test("must cover every surface", () => {
    expect(() => assignMaterials(["WALLS", "FLOOR"], { WALS: "brick" }, "s")).toThrow(
      /s: surfaces "WALLS", "FLOOR" have no material. Is the key "WALS" meant for "WALLS"/,
    );
  });

  test("that are unused or guessed give a warning", () => {
    const specification = { WALS: "brick", "W*": { material: "marble", guess: true }, "*": "brick" };
    expect(assignMaterials(["WALLS"], specification, "s").warnings).toEqual([
      's: the material key "WALS" is unused: it matches no surface. Did you mean "WALLS"?',
      's: the material key "*" is unused: each surface that it matches has a closer key.',
      expect.stringContaining('only a guess for "W*"'),
    ]);
  });
});
