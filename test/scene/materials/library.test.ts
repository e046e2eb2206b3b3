import { describe, expect, test } from "vitest";
import { GUESSING_RULES, guessMaterial } from "../../../scene/materials/guess-material.ts";
import { findMaterial, listMaterials, searchMaterials } from "../../../scene/materials/library.ts";
import { runInThisProcess } from "../../support/in-process.ts";

describe("the library", () => {
  test("has at least 80 materials, each found by its name and with a source", () => {
    expect(listMaterials().length).toBeGreaterThanOrEqual(80);
    for (const material of listMaterials()) {
      expect(findMaterial(material.name.toUpperCase())).toBe(material);
      expect(material.source).toMatch(material.name === "opening" ? /definition/ : /\(\d{4}\)/);
    }
  });

  test("is searched by words in any order, with matches by name first", () => {
    const names = (query: string) => searchMaterials(query).map((material) => material.name);
    expect(names("Leather chairs")).toEqual(["seats-leather"]);
    expect(names("brick")).toEqual(["plaster-on-brick", "brick", "brick-painted", "brick-deep-joints"]);
    expect(names("concrete").indexOf("floor-concrete")).toBeLessThan(names("concrete").indexOf("floor-vinyl"));
    expect(names("drapes")).toEqual(names("curtain"));
  });

  test("is shown by the command, which forgives a slip", async () => {
    const [json, slip, nothing] = [
      await runInThisProcess(["materials", "plaster-on-brick", "--json"]),
      await runInThisProcess(["materials", "marbel"]),
      await runInThisProcess(["materials", "zzzzzz"]),
    ];
    expect(JSON.parse(json.stdout).materials[0]).toMatchObject({
      name: "plaster-on-brick",
      absorption: { 1000: 0.03 },
    });
    expect(slip.stdout).toMatch(/^marble: .*Cox and D'Antonio/s);
    expect(slip.stderr).toContain('These match "marble"');
    expect(nothing.status).toBe(2);
  });
});

describe("guessMaterial", () => {
  test("names only materials that the library has", () => {
    for (const [name] of GUESSING_RULES) expect(findMaterial(name).name).toBe(name);
  });

  test.each([
    ["WALLS", "plaster-on-brick"],
    ["exteriorwalls", "plaster-on-brick"],
    ["A-FLOR", "floor-parquet"],
    ["A-CLNG-ACT", "ceiling-tiles-suspended"],
    ["A-GLAZ-CWMG", "glass-plate"],
    ["IfcCurtainWall", "glass-plate"],
    ["IfcWallStandardCase", "plaster-on-brick"],
    ["stage_wall_2", "plaster-on-brick"],
    ["Stage", "floor-stage"],
    ["AISLE-VAULTS", "plaster-on-brick"],
    ["Floor - Oak", "floor-wood-on-joists"],
    ["Carpet_Berber_Gray", "carpet-heavy"],
    ["Plasterboard ceiling", "ceiling-plasterboard"],
    ["orchestra seats", "seats-upholstered"],
    ["chairs__2", "seats-upholstered"],
    ["Brick Painted", "brick-painted"],
    ["Rückwand", "plaster-on-brick"],
    ["Türen", "door-wood"],
    ["Fenêtres", "glass-double"],
    ["Потолок", "ceiling-plasterboard"],
    ["壁", "plaster-on-brick"],
    ["1F天井", "ceiling-plasterboard"],
    ["舞台床", "floor-stage"],
    ["客席", "seats-upholstered"],
    ["客席天井", "ceiling-plasterboard"],
    ["ｶﾞﾗｽ", "glass-plate"],
    ["石膏ボード", "plasterboard-on-studs"],
    ["outdoor structure", "hall-average"],
    ["0", "hall-average"],
  ])("takes %s for %s", (surface, material) => expect(guessMaterial(surface)).toBe(material));
});
