import { expect, test } from "vitest";
import { sum } from "../../../base/statistics.ts";
import { box, lShape, moved, type Polygon } from "../../tracing/shapes.ts";
import { assemble, block, type Extent, holds, objModel, propose } from "./buildings.ts";
import { initRandomRoom } from "./random-room.ts";

const extent = (...[x0, y0, z0, x1, y1, z1]: number[]): Extent => [
  [x0, y0, z0],
  [x1, y1, z1],
];
const ROOM = extent(0, 0, 0, 9, 7, 3);
const pointsOf = ({ scene }: Awaited<ReturnType<typeof propose>>) =>
  [...scene.sources, ...scene.receivers].map(({ position }) => position);
const pair = (x: number) => ({
  sources: [{ name: "voice", position: [x, 2, 1.5] }],
  receivers: [{ name: "seat", position: [x + 2, 3, 1.2] }],
});

test.each([1, 2, 4, 7])("init lands in the random room of seed %i", async (seed) => {
  const { misplaced, volumeError } = await initRandomRoom(seed);
  expect(misplaced).toEqual([]);
  expect(volumeError).toBeLessThan(0.05);
});

test("a room with no ceiling goes before its cupboard, and is warned of", async () => {
  const walls = box(12, 8, 3.5).filter(({ surface }) => surface !== "ceiling");
  const proposed = await propose(objModel([...walls, ...block(extent(1, 0.2, 0, 2.2, 0.8, 2), "cupboard")]));
  expect(proposed.spaces).toMatchObject([{ kind: "roofless", volume: expect.closeTo(334, -1) }]);
  expect(proposed.warnings[0]).toContain("ceiling is missing");
});

test("a room goes before a neighbour's mass, which is listed and can be asked for", async () => {
  const model = objModel([...block(ROOM), ...block(extent(15, -5, 0, 35, 15, 12), "thing")]);
  const proposed = await propose(model);
  expect(proposed.spaces).toMatchObject([
    { name: "room 1", volume: expect.closeTo(189) },
    { name: "block 1", volume: 4800 },
  ]);
  expect(proposed.reading).toMatch(/"room 1" \(189 m³\).*\n.*--space: "block 1" \(4,800 m³\)/);
  expect(proposed.scene.materials).not.toHaveProperty("thing");
  for (const space of ["Block 1", "20, 0, 2"])
    expect(pointsOf(await propose(model, { space }))[0][0]).toBeGreaterThan(15);
  expect((await propose(model, { ignore: ["thing"] })).spaces).toHaveLength(1);
  await expect(propose(model, { space: "12,0,1" })).rejects.toThrow("a.obj: no space holds the point [12, 0, 1]");
  await expect(propose(model, { space: "hall" })).rejects.toThrow('no space "hall". It has "room 1"');
});

test("in the open, the source stands on the stage and not in it", async () => {
  const ground = block(extent(-20, -20, 0, 20, 20, 1), "grass").slice(0, 1);
  const proposed = await propose(objModel([...ground, ...block(extent(-5, 8, 0, 5, 16, 2.2), "stage")]));
  expect(pointsOf(proposed).map(([, , z]) => z)).toEqual([3.7, 1.2, 1.2]);
  expect(proposed.scene.model).toMatchObject({ open: true });
});

test("a house's room goes before its larger attic", async () => {
  const gable = (x: number) =>
    [
      [x, -1, 3.2],
      [x, 8, 3.2],
      [x, 3.5, 8],
    ] as const;
  const [a, b] = [gable(-1), gable(14)];
  const roof = [a, b, ...[0, 1, 2].map((at) => [a[at], a[(at + 1) % 3], b[(at + 1) % 3], b[at]])];
  const proposed = await propose(
    objModel([...block(ROOM), ...roof.map((vertices) => ({ surface: "roof", vertices: [...vertices] }))]),
  );
  expect(proposed.spaces.map(({ kind }) => kind)).toEqual(["room", "attic"]);
  expect(pointsOf(proposed).every((point) => holds(ROOM, point))).toBe(true);
});

test("a room is found at map coordinates, with something far away in the file", async () => {
  const { spaces } = await propose(
    objModel(
      moved([...lShape(), ...block(extent(900, 0, 0, 901, 1, 1), "stray")], ([x, y, z]) => [x + 4e5, y + 5e6, z]),
    ),
  );
  expect(spaces.map(({ volume }) => volume)).toEqual([expect.closeTo(285.25, -0.5)]);
});

test("the figures are those of the sources' space, and another's surfaces need no material", async () => {
  const model = objModel([...block(ROOM, "here"), ...block(extent(9.2, 0, 0, 30, 7, 3), "there")]);
  const scene = { materials: { here: "brick" }, ...pair(2) };
  const { space, leaks } = await assemble(model, scene);
  expect([space.volumeCubicMetres, sum(space.surfaceAreasSquareMetres), leaks.fraction]).toEqual([
    expect.closeTo(189),
    expect.closeTo(222),
    0,
  ]);
  await expect(assemble(model, { ...scene, ...pair(12) })).rejects.toThrow('"there" has no material');
  const cut = { ...scene, model: { file: "a.obj", space: [4, 3, 1] } };
  expect((await assemble(model, cut)).model.room.triangles).toHaveLength(36);
  await expect(assemble(model, { ...cut, ...pair(12) })).rejects.toThrow("as model.space says");
});

test("a tunnel is followed to its ends", async () => {
  const model = objModel([...block(extent(0, 0, 0, 600, 6, 5)), ...block(extent(0, 7, 0, 600, 13, 5))]);
  const { space } = await assemble(model, { materials: { "*": "brick" }, ...pair(2) });
  expect(space.volumeCubicMetres).toBeCloseTo(18_000);
});

test("a seat map keeps to the sources' space", async () => {
  const model = objModel([...block(ROOM), ...block(extent(9.2, 0, 0, 18, 7, 3))]);
  const { seats } = await assemble(model, {
    materials: { "*": "brick" },
    ...pair(2),
    seatMap: { surfaces: ["floor"] },
  });
  expect([seats.length, seats.every(({ position }) => holds(ROOM, position))]).toEqual([63, true]);
});

const ground = (name: string) => block(extent(-40, -40, -0.02, 40, 40, 1), name).slice(0, 1);
const without = (faces: Polygon[], ...names: string[]) => faces.filter(({ surface }) => !names.includes(surface));
/** The wall of `ROOM` along its x axis, moved to `y`, with an opening from one x to another. */
const wallWithOpening = (y: number, from: number, to: number) =>
  [
    [0, 0, from, 3],
    [to, 0, 9, 3],
    [from, 2.1, to, 3],
  ].map(
    ([x0, z0, x1, z1]): Polygon => ({
      surface: "wall",
      vertices: [
        [x0, y, z0],
        [x1, y, z0],
        [x1, y, z1],
        [x0, y, z1],
      ],
    }),
  );

test.each([
  ["a door", 4, []],
  ["a wide opening", 8, []],
  ["a door and no ceiling", 4, ["ceiling"]],
])("a room with %s ends where the site begins", async (_, to, missing) => {
  const room = [...without(block(ROOM), "wall0", ...missing), ...wallWithOpening(0, 2, to)];
  const model = objModel([...room, ...ground("site"), ...block(extent(-5, -20, 0, 20, -8, 12), "thing")]);
  const proposed = await propose(model);
  expect(pointsOf(proposed).every((point) => holds(ROOM, point))).toBe(true);
  expect(proposed.spaces[0].volume).toBeCloseTo(189, -1);
});

test("roofless rooms with doorways between them are one space", async () => {
  const shell = without(box(9, 12, 3), "ceiling");
  const { spaces } = await propose(
    objModel([...shell, ...wallWithOpening(7, 0.2, 0.9), ...wallWithOpening(9.5, 8, 8.7)]),
  );
  expect(sum(spaces.map(({ volume }) => volume ?? 0))).toBeCloseTo(324, -1.5);
});

test("a room goes before the larger inside of its massive wall", async () => {
  const room = extent(0, 0, 0, 5, 4, 3);
  const { spaces } = await propose(objModel([...block(room), ...block(extent(-1.5, -1.5, 0, 6.5, 5.5, 3))]));
  expect(spaces.map(({ kind, inside }) => [kind, holds(room, inside)])).toEqual([
    ["room", true],
    ["service", false],
  ]);
});

test("the open air goes before a nameless platform, and a theatre before its kiosk", async () => {
  const stage = (name: string) => block(extent(-6, 0, 0, 6, 8, 2.2), name);
  const seats = block(extent(-8, -20, 0.05, 8, -4, 1), "seats").slice(0, 1);
  for (const faces of [stage("a"), [...stage("stage"), ...seats, ...block(extent(20, 0, 0, 23, 3, 2.5))]]) {
    expect((await propose(objModel([...ground("a"), ...faces]))).spaces[0].kind).toBe("outdoors");
  }
});
