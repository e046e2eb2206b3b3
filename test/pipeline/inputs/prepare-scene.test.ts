import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../base/random.ts";
import { prepareModel } from "../../../pipeline/inputs/prepare-model.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { checkPositions } from "../../../scene/positions.ts";
import { SMALL_SCENE, writeScene } from "../../support/scenes.ts";
import { box, lShape, moved, type Polygon } from "../../tracing/shapes.ts";

const prepare = (changes: object, polygons?: Polygon[]) => prepareScene(writeScene(changes, polygons).loaded);
const sourceAt = (...position: number[]) => ({ sources: [{ name: "voice", position }] });
const withoutWall = box(7, 5, 3).filter(({ surface }) => surface !== "wall1");

describe("positions", () => {
  test("random points are inside an L-shaped room just where its plan says", async () => {
    const { loaded, vary } = writeScene({}, lShape());
    const model = await prepareModel(loaded);
    const random = seededRandom(1);
    for (let trial = 0; trial < 60; trial++) {
      const [x, y, z] = [12 * random(), 10 * random(), 3.5 * random()];
      const check = () => checkPositions(vary({ receivers: [{ name: "seat", position: [x, y, z] }] }), model);
      if (x < 5 || y < 4.5) check();
      else expect(check).toThrow(/receiver "seat" is .* outside the room/);
    }
  });

  test.each([
    [sourceAt(0, 2, 1), 'source "voice" is on the surface "wall3", 0 mm from it. Move it at least 1 mm'],
    [sourceAt(-0.001, 2, 1), 'source "voice" is 1 mm outside the room, behind the surface "wall3".'],
    [sourceAt(7.4, 2, 1), 'source "voice" is 0.4 m outside the room, behind the surface "wall1".'],
    [sourceAt(5, 3.2, 1.2), 'receiver "seat" is at the same place as source "voice".'],
    [{ tracing: { maxSeconds: 0.01 } }, 'is 3.46 m from source "voice", which is further than sound goes'],
  ])("a point that cannot work is refused: %#", async (changes, message) => {
    await expect(prepare(changes)).rejects.toThrow(message);
  });

  test("a point outside a model in the wrong unit gets the likely unit", async () => {
    const model = { ...SMALL_SCENE.model, units: "mm" };
    await expect(prepare({ model })).rejects.toThrow(/outside the room.*\n.*set model.units to "m"/);
  });

  test("a point that was copied from the drawing gets its place in metres with z up", async () => {
    const drawn = moved(box(7, 5, 3), ([x, y, z]) => [1000 * x, 1000 * z, -1000 * y]);
    const model = { file: "room.obj", units: "mm", up: "y" };
    await expect(prepare({ model, ...sourceAt(2000, 1500, -4000) }, drawn)).rejects.toThrow("write it as [2, 4, 1.5].");
    await expect(prepare({ model, ...sourceAt(20, 2, -2) }, drawn)).rejects.toThrow("Move the point inside");
  });

  test("an open-air stage has no outside and no leaks to warn of", async () => {
    const prepared = await prepare({ model: { ...SMALL_SCENE.model, open: true } }, box(7, 5, 3).slice(0, 1));
    expect(prepared.warnings).toEqual([]);
    expect(prepared.leaks.fraction).toBe(1);
  });

  test("a receiver faces the first source on the level, or forwards if that is overhead", async () => {
    const receivers = [
      { name: "beside", position: [5, 5.5, 0.5] },
      { name: "below", position: [2, 1.5, 0.5] },
    ];
    const prepared = await prepare({ receivers }, box(7, 7, 3));
    expect(prepared.receivers[0].facing).toEqual([expect.closeTo(-0.6), expect.closeTo(-0.8), 0]);
    expect(prepared.receivers[1].facing).toEqual([1, 0, 0]);
  });
});

test("an aim without a pattern gets a warning", async () => {
  const { warnings } = await prepare({ sources: [{ name: "voice", position: [1, 1, 1], aim: [1, 0, 0] }] });
  expect(warnings).toEqual([expect.stringContaining("has an aim but no directivity")]);
});

test("humidity as a fraction gets a warning", async () => {
  expect((await prepare({ air: { humidity: 0.5 } })).warnings).toEqual([expect.stringContaining("in per cent")]);
});

describe("leaks", () => {
  test("a closed room loses nothing", async () => {
    const { leaks, warnings } = await prepare({});
    expect(leaks.fraction).toBeLessThan(1e-4);
    expect(warnings).toEqual([]);
  });

  test("with a wall removed, the warning says what share leaks and where", async () => {
    const { leaks, warnings } = await prepare({}, withoutWall);
    expect(Math.abs(leaks.places[0].position[0] - 7)).toBeLessThan(0.5);
    expect(warnings).toEqual([expect.stringMatching(/^\d\d % of the rays leak out of the model: \d+ % near \[[67]/)]);
  });
});

describe("materials", () => {
  test("a surface without one is an error, and an unused key a warning", async () => {
    await expect(prepare({ materials: { "wall*": "plaster-on-brick", floor: "floor-parquet" } })).rejects.toThrow(
      'scene.json: surface "ceiling" has no material.',
    );
    const { warnings } = await prepare({ materials: { "*": "plaster-on-brick", flor: "floor-parquet" } });
    expect(warnings).toEqual([expect.stringContaining('"flor" is unused')]);
  });

  test("a table serves as well, and is listed among the inputs", async () => {
    const { folder, vary } = writeScene();
    writeFileSync(join(folder, "finishes.csv"), "name,absorption_500\nFLOOR,0.7\n*,0.1\n");
    const { materials, inputs } = await prepareScene(vary({ materials: ".\\finishes.csv" }));
    expect(materials.map(({ absorption }) => absorption[0])).toEqual([0.7, 0.1, 0.1, 0.1, 0.1, 0.1]);
    expect(inputs.map(({ name }) => name)).toEqual(["room.obj", ".\\finishes.csv"]);
  });

  test("a surface may be called __proto__", async () => {
    const polygons = box(7, 5, 3).map((polygon) => ({ ...polygon, surface: "__proto__" }));
    const { materials } = await prepare({ materials: JSON.parse('{"__proto__": {"absorption": 0.3}}') }, polygons);
    expect(materials[0].absorption[0]).toBe(0.3);
  });
});

describe("seats", () => {
  const raised = (surface: string, polygons: Polygon[], dx: number, dz: number) =>
    moved(polygons, ([x, y, z]) => [x + dx, y, z + dz]).map((polygon) => ({ ...polygon, surface }));

  test("they lie on a centred grid at ear height, once each", async () => {
    const { seats } = await prepare({ seatMap: { surfaces: ["FLOOR"] } }, box(6, 6, 3));
    expect(seats).toHaveLength(36);
    expect(seats[0]).toEqual({ position: [0.5, 0.5, 1.2], surface: "floor" });
    expect(seats[35].position).toEqual([5.5, 5.5, 1.2]);
  });

  test("each level has them, but not the bottom of an audience drawn as a box", async () => {
    const audience = [...raised("seats", box(2, 5, 0.8), 4, 0.01), ...raised("seats", box(2, 5, 1).slice(0, 1), 4, 3)];
    const { seats } = await prepare({ seatMap: { surfaces: ["seat*"], height: 0.9 } }, [...box(7, 5, 6), ...audience]);
    expect(seats.map(({ position }) => position[2]).sort()).toEqual([...Array(10).fill(1.71), ...Array(10).fill(3.9)]);
  });

  test.each([
    [{ surfaces: ["flor"] }, 'has "flor", which matches no surface. Did you mean "floor"?'],
    [{ surfaces: ["wall*"] }, "seatMap finds no seat"],
    [{ surfaces: ["floor"], spacing: 0.05 }, "over the limit of 5,000 seats"],
  ])("a map that cannot work is refused: %#", async (seatMap, message) => {
    await expect(prepare({ seatMap })).rejects.toThrow(message);
  });
});
