import { expect, test } from "vitest";
import { sum } from "../../base/statistics.ts";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { areaOfOne } from "../../scene/objects.ts";
import { writeScene } from "../support/scenes.ts";
import { box } from "../tracing/shapes.ts";

const prepare = (objects: object) => prepareScene(writeScene({ objects }).loaded);

test("six objects that take 200 m³ from 5 to 3 s have 0.717 m² each", () => {
  const chamber = { volume: 200, emptySeconds: 5, occupiedSeconds: 3, count: 6 };
  // The figure is for 55.3 over 343 m/s. Ours has 24 ln 10 and the speed at 20 °C.
  for (const area of areaOfOne({ count: 1, chamber }, "s")) expect(area / 0.717).toBeCloseTo(1, 2);
});

test("objects add their area to the room's, on the surfaces that they name", async () => {
  const pupils = { count: 20, absorptionArea: 0.35, on: ["floor"] };
  const { materials, model } = await prepare({ pupils });
  const byName = Object.fromEntries(
    model.room.surfaceNames.map((name, index) => [name, materials[index].absorption[3]]),
  );
  expect(byName).toMatchObject({ floor: expect.closeTo(0.7, 9), ceiling: 0.5 });

  const both = await prepare({ shelves: { absorptionArea: 3 }, pupils });
  const areas = model.room.surfaceAreasSquareMetres.map((area, index) => area * both.materials[index].absorption[3]);
  expect(sum(areas)).toBeCloseTo(71 + 7 + 3, 9);
});

test("they are spread over the area that sound meets: not the outer skin, and both faces of a raft", async () => {
  const skin = box(7.6, 5.6, 3.6).map(({ surface, vertices }) => ({
    surface,
    vertices: vertices.map((corner) => corner.map((metres) => metres - 0.3)),
  }));
  const panels = [
    {
      name: "raft",
      corners: [
        [1, 1, 2],
        [6, 1, 2],
        [6, 4, 2],
        [1, 4, 2],
      ],
    },
  ];
  const objects = { desks: { absorptionArea: 7, on: ["floor"] }, lamps: { absorptionArea: 6, on: ["raft"] } };
  const { materials, model } = await prepareScene(writeScene({ objects, panels }, [...box(7, 5, 3), ...skin]).loaded);
  const absorptionOf = (name: string) => materials[model.room.surfaceNames.indexOf(name)].absorption[3];
  expect(absorptionOf("floor")).toBeCloseTo(0.5 + 7 / 35, 1);
  expect(absorptionOf("raft")).toBeCloseTo(0.5 + 6 / 30, 1);
});

test.each([
  [{ count: 100, absorptionArea: 0.5, on: ["floor"] }, "can take only 17.5 m² more"],
  [{ absorptionArea: 0.5, on: ["flor"] }, 'Did you mean "floor"?'],
  [{ count: 3 }, 'give either "absorptionArea"'],
  [{ chamber: { volume: 200, emptySeconds: 3, occupiedSeconds: 5 } }, "Swap the two"],
])("the group %j is refused", (group, message) => expect(prepare({ group })).rejects.toThrow(message));
