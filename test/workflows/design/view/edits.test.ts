import { describe, expect, it } from "vitest";
import { assignMaterials } from "../../../../scene/materials/assign-materials.ts";
import { applyEdits, checkCommand } from "../../../../workflows/design/view/editing/edits.ts";
import { SMALL_SCENE } from "../../../support/scenes.ts";

function materialsAfter(specification, surfaceNames: string[], surface: string, change) {
  const scene = { ...SMALL_SCENE, materials: specification };
  const edited = applyEdits(scene, [{ kind: "material", surface, change }], { surfaceNames, specification });
  return JSON.parse(JSON.stringify(edited.materials));
}

describe("an edit of a material", () => {
  it("changes the entry that the surface has to itself, under the key as it was written", () => {
    const before = { walls: { material: "door-wood", reliefMetres: 0.2, guess: true }, "*": "audience" };
    expect(materialsAfter(before, ["WALLS", "SEATS"], "WALLS", { material: "plaster-on-brick" })).toEqual({
      walls: { material: "plaster-on-brick", reliefMetres: 0.2 },
      "*": "audience",
    });
  });

  it.each(["A", "a", "A*", "*", "__proto__"])("of %j leaves every other surface as it was", (surface) => {
    const names = ["A", "a", "A*", "AB", "*", "__proto__"];
    const after = materialsAfter({ "*": { absorption: 0.1 } }, names, surface, { absorption: 0.9 });
    const absorptions = assignMaterials(names, after, "scene").materials.map(({ absorption }) => absorption[4]);
    expect(absorptions).toEqual(names.map((name) => (name === surface ? 0.9 : 0.1)));
  });

  it("keeps an admittance when it sets the scattering, and replaces it when it sets the absorption", () => {
    const changed = (change) => materialsAfter({ S: { admittance: 0.1 } }, ["S"], "S", change).S;
    expect(changed({ scattering: 0.5 })).toEqual({ admittance: 0.1, scattering: 0.5 });
    expect(changed({ absorption: 0.5 })).toEqual({ absorption: 0.5 });
  });

  it("of one coefficient keeps the other", () => {
    const resolve = (specification) => assignMaterials(["S"], specification, "scene").materials[0];
    for (const before of [{ S: "audience" }, { S: { material: "audience", reliefMetres: 0.01 } }]) {
      const { absorption, scattering } = resolve(before);
      expect(resolve(materialsAfter(before, ["S"], "S", { absorption: 0.2 })).scattering).toEqual(scattering);
      expect(resolve(materialsAfter(before, ["S"], "S", { scattering: 0.2 })).absorption).toEqual(absorption);
    }
  });
});

it("passes over an edit of what has gone", () => {
  const edits = [
    { kind: "material", surface: "gone", change: { absorption: 1 } },
    { kind: "receivers", name: "gone", position: [1, 1, 1] },
  ];
  expect(applyEdits(SMALL_SCENE, edits, { surfaceNames: ["S"], specification: SMALL_SCENE.materials })).toEqual(
    SMALL_SCENE,
  );
});

it.each([
  null,
  { kind: "erase" },
  { kind: "sources", name: "a", position: [1, 2] },
  { kind: "material", surface: "a", change: { absorption: 2 } },
])("refuses the command %j", (command) => {
  expect(() => checkCommand(command)).toThrow(/^the edit/);
});
