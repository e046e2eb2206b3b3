import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { findMaterial } from "../../../scene/materials/library.ts";
import { resolveEntry, resolveLibrary } from "../../../scene/materials/resolve-entry.ts";
import { writeScene } from "../../support/scenes.ts";

test("a mix absorbs by area, and scatters by what each part reflects", () => {
  const mix = [
    { share: 0.4, absorption: 0.9, scattering: 1 },
    { share: 0.6, absorption: 0.1, scattering: 0 },
  ];
  const { absorption, scattering } = resolveEntry({ mix }, "s");
  expect([absorption[3], scattering[3]]).toEqual([expect.closeTo(0.42, 9), expect.closeTo(0.04 / 0.58, 9)]);
  expect(resolveEntry({ mix, absorption: 0.2 }, "s").scattering).toEqual(scattering);
  expect(() => resolveEntry({ mix: mix.slice(1) }, "s")).toThrow("add up to 0.6");
  expect(() => resolveEntry({ mix, material: "brick" }, "s")).toThrow('both "material" and "mix"');
});

test("a project's library hides the built-in names, builds on them, and keeps an impedance", () => {
  const library = resolveLibrary(
    { brick: { material: "brick", absorption: 0.3 }, "Felt Wall": { admittance: 0.2 } },
    "s",
  );
  expect(resolveEntry("brick", "s", library)).toEqual({
    absorption: Array(8).fill(0.3),
    scattering: findMaterial("brick").scattering,
  });
  expect(resolveEntry("felt-wall", "s", library).impedance).toBeDefined();
  expect(resolveEntry({ material: "felt-wall", absorption: 0.5 }, "s", library).impedance).toBeUndefined();
  expect(() => resolveEntry("Felt Wal", "s", library)).toThrow('Did you mean "Felt Wall"?');
});

test("a library may be a table, which is then one of the inputs", async () => {
  const mix = [
    { share: 0.5, material: "Acme 40" },
    { share: 0.5, absorption: 0.1 },
  ];
  const { folder, loaded } = writeScene({ library: "own.csv", materials: { "*": { mix } } });
  writeFileSync(join(folder, "own.csv"), "name,absorption_500,absorption_1000\nAcme 40,0.7,0.9\n");
  const { materials, inputs } = await prepareScene(loaded);
  expect(materials[0].absorption.slice(3, 5)).toEqual([expect.closeTo(0.4, 9), expect.closeTo(0.5, 9)]);
  expect(inputs.map(({ name }) => name)).toContain("own.csv");
});
