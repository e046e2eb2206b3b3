import { describe, expect, it } from "vitest";
import { assignMaterials } from "../../../scene/materials/assign-materials.ts";
import { withMaterial } from "../../../scene/materials/edit-materials.ts";
import { findMaterial } from "../../../scene/materials/library.ts";

function materialsAfter(before, surfaceNames: string[], surface: string, ...changes) {
  const edit = (specification, change) => withMaterial({ surfaceNames, specification, library: [] }, surface, change);
  return JSON.parse(JSON.stringify(changes.reduce(edit, before)));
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

it.each([["plaster-on-brick"], [{ material: "plaster-on-brick", reliefMetres: 0.01, guess: true }]])(
  "gives a diffuser its own scattering after an absorption was typed over %j",
  (entry) => {
    const after = materialsAfter({ S: entry }, ["S"], "S", { absorption: 0.3 }, { material: "diffuser-qrd" });
    expect(after).toEqual({ S: "diffuser-qrd" });
    expect(assignMaterials(["S"], after, "scene").materials[0].scattering).toEqual(
      findMaterial("diffuser-qrd").scattering,
    );
  },
);

it("treats a share of a surface, then another, and takes them out again", () => {
  const before = { S: { absorption: 0.1, reliefMetres: 0.05 } };
  const treat = [
    { absorption: 0.9, share: 0.5 },
    { absorption: 0.3, share: 0.2 },
  ];
  const treated = materialsAfter(before, ["S"], "S", ...treat);
  expect(assignMaterials(["S"], treated, "scene").materials[0].absorption[4]).toBeCloseTo(
    0.2 * 0.3 + 0.4 * 0.9 + 0.4 * 0.1,
    9,
  );
  expect(materialsAfter(treated, ["S"], "S", { withoutPart: 0 }, { withoutPart: 0 })).toEqual(before);
});

it("confirms a guess, and changes nothing else of it", () => {
  const before = { S: { material: "audience", reliefMetres: 0.2, guess: true } };
  expect(materialsAfter(before, ["S"], "S", { guess: false })).toEqual({
    S: { material: "audience", reliefMetres: 0.2 },
  });
});

it("keeps a guess a guess when a share of its surface is treated, until it is confirmed", () => {
  const before = { S: { material: "brick", guess: true } };
  const treated = materialsAfter(before, ["S"], "S", { material: "acoustic-panel", share: 0.25 });
  expect(assignMaterials(["S"], treated, "scene").warnings).toEqual([expect.stringMatching(/only a guess for "S"/)]);
  expect(materialsAfter(treated, ["S"], "S", { withoutPart: 0 })).toEqual(before);
  expect(assignMaterials(["S"], materialsAfter(treated, ["S"], "S", { guess: false }), "scene").warnings).toEqual([]);
});

it("takes a guess at a whole mix for one at each part that was there", () => {
  const before = { S: { mix: ["brick", "plywood"].map((material) => ({ material, share: 0.5 })), guess: true } };
  const { S } = materialsAfter(before, ["S"], "S", { material: "acoustic-panel", share: 0.2 });
  expect([S, ...S.mix].map(({ guess }) => guess)).toEqual([undefined, undefined, true, true]);
  expect(materialsAfter(before, ["S"], "S", { withoutPart: 0 })).toEqual({ S: { material: "plywood", guess: true } });
});

it("says nothing of the key of a surface that is left out, but still of a slip", () => {
  const specification = { WALL: "audience", "CANOPY-1": "audience", WAL: "audience" };
  expect(assignMaterials(["WALL"], specification, "scene", [], ["canopy*"]).warnings).toEqual([
    expect.stringContaining('"WAL" is unused'),
  ]);
});
