import { expect, test } from "vitest";
import { guessMaterial } from "../../../scene/materials/guess-material.ts";
import { block, objModel, propose } from "../../scene/spaces/buildings.ts";
import { box, reliefBox, toObj } from "../../tracing/shapes.ts";

test("relief grows with the room, shrinks with the detail drawn, and spares the floor", async () => {
  const materialsOf = async (polygons: ReturnType<typeof box>) => (await propose(objModel(polygons))).scene.materials;
  expect(await materialsOf(box(8, 5, 3.125))).toMatchObject({
    ceiling: { material: "ceiling-plasterboard", reliefMetres: 0.1, guess: true },
  });
  const hall = await materialsOf(box(40, 20, 10));
  expect(hall).toMatchObject({ ceiling: { material: "hall-average", reliefMetres: 0.4 } });
  expect(hall).toHaveProperty("floor", { material: "floor-parquet", guess: true });
  const faceted = reliefBox([8, 5, 3.125], 1200, 0.1).map((face) => ({ ...face, surface: "brick" }));
  expect(await materialsOf(faceted)).toEqual({ brick: { material: "brick", guess: true } });
});

test("a use is kept, and fills the seats or says that there are none", async () => {
  const seated = objModel([
    ...box(12, 8, 4),
    ...block(
      [
        [5, 1, 0],
        [11, 7, 0.5],
      ],
      "seats",
    ),
  ]);
  expect((await propose(seated, { use: "speech" })).scene).toMatchObject({
    use: "speech",
    materials: { seats: { material: "audience" } },
  });
  expect((await propose(objModel(box(12, 8, 4)), { use: "speech" })).warnings).toEqual([
    expect.stringContaining("no surface is named as seating"),
  ]);
});

test("a room that is too small in any unit, or vast in an assumed one, is warned of", async () => {
  expect((await propose(objModel(box(0.2, 0.12, 0.08)))).warnings).toEqual([
    expect.stringContaining("too small for a room"),
  ]);
  const { scene, warnings } = await propose({ file: "a.obj", text: toObj(box(110, 80, 26)) });
  expect(warnings).toEqual([expect.stringContaining('"dm" for 11 × 8 × 2.6 m')]);
  expect(scene.model).toMatchObject({ units: undefined });
});

test.each([
  ["Curtain Panels", "glass-plate"],
  ["Plate: Panel de sistema:Acristalado", "glass-plate"],
  ["Murs rideaux", "glass-plate"],
  ["Curtain wall mullions", "hard-surface"],
  ["Stage curtain", "curtain-medium-folded"],
  ["Covering: Compound Ceiling:600 x 600mm Grid", "ceiling-tiles-suspended"],
  ["Wall: Basic Wall:Interior - 138mm Partition (1-hr)", "plasterboard-on-studs"],
])("%s is taken for %s", (name, material) => expect(guessMaterial(name)).toBe(material));
