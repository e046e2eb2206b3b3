import { expect, test } from "vitest";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { castRay } from "../../tracing/cast.ts";
import { predict, writeScene } from "../support/scenes.ts";
import { box } from "../tracing/shapes.ts";

const level = (name: string, z: number, x = 1) => ({
  name,
  corners: [
    [x, 1, z],
    [x + 3, 1, z],
    [x + 3, 3, z],
    [x, 3, z],
  ],
});
const areasOf = ({ model: { room } }) =>
  Object.fromEntries(room.surfaceNames.map((name, index) => [name, +room.surfaceAreasSquareMetres[index].toFixed(6)]));

test("a panel sounds as it would if the model held it", async () => {
  const raft = level("raft", 2.4);
  const materials = { "*": { absorption: 0.3 }, raft: "acoustic-panel" };
  const added = await predict({ materials, panels: [raft] });
  const drawn = await predict({ materials }, [...box(7, 5, 3), { surface: "raft", vertices: raft.corners }]);
  expect(added.pairs[0].singleNumbers.G).toBeCloseTo(drawn.pairs[0].singleNumbers.G, 1);
  expect(added.pairs[0].hallFigures.ITDG).toBe(drawn.pairs[0].hallFigures.ITDG);
});

test("a panel on a surface, or on an earlier panel, takes its place and leaves no gap", async () => {
  const prepared = await prepareScene(writeScene({ panels: [level("tiles", 2.995), level("light", 3, 3)] }).loaded);
  expect(areasOf(prepared)).toMatchObject({ ceiling: 25, tiles: 4, light: 6, floor: 35 });
  const overhead = (x: number) =>
    prepared.model.room.surfaceNames[castRay(prepared.model, [x, 2, 1], [0, 0, 1]).surface];
  expect([0.5, 2, 3.5, 6.5].map(overhead)).toEqual(["ceiling", "tiles", "light", "ceiling"]);
  expect(prepared.leaks.fraction).toBe(0);
  expect(prepared.volumeCubicMetres).toBeCloseTo(105, 0);
});

test("a prepared model serves a scene with other panels, or with none", async () => {
  const { vary } = writeScene();
  const { model } = await prepareScene(vary({ panels: [level("tiles", 3)] }));
  for (const loaded of [vary({}), vary({ panels: [level("raft", 2.4)] })]) {
    expect((await prepareScene(loaded, { model })).model.room).toEqual((await prepareScene(loaded)).model.room);
  }
});

test.each([
  [level("raft", 2400), 'panel "raft" is outside the room'],
  [
    {
      name: "raft",
      corners: [
        [1, 1, 1],
        [2, 2, 2],
        [3, 3, 3],
      ],
    },
    'panel "raft" has no area',
  ],
])("the panel %j is refused", (panel, message) =>
  expect(prepareScene(writeScene({ panels: [panel] }).loaded)).rejects.toThrow(message),
);
