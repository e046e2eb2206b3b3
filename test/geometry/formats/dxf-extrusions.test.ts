import { expect, test } from "vitest";
import { estimateVolume } from "../../../geometry/volume.ts";
import { dxf, dxfBlock, dxfPoint, type Groups } from "../model-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const PLAN = [
  [0, 0],
  [8, 0],
  [8, 6],
  [0, 6],
];
const VERTICES = PLAN.flatMap(([x, y]) => [10, x, 20, y]);
const fill = (z: number): Groups => [
  0,
  "SOLID",
  8,
  "fill",
  ...[0, 1, 3, 2].flatMap((corner, at) => dxfPoint(10 + at, [...PLAN[corner], z])),
];
const roomOf = async (ENTITIES: Groups) => (await read("a.dxf", dxf({ ENTITIES }))).room;

test.each([
  ["an LWPOLYLINE between two SOLIDs", [0, "LWPOLYLINE", 70, 1, 38, 1, 39, 3, ...VERTICES, ...fill(1), ...fill(4)]],
  [
    "a POLYLINE between two SOLIDs",
    [
      0,
      "POLYLINE",
      70,
      1,
      30,
      4,
      39,
      -3,
      ...PLAN.flatMap(([x, y]) => [0, "VERTEX", 10, x, 20, y]),
      ...fill(1),
      ...fill(4),
    ],
  ],
  ["a SOLID with thickness", [...fill(1), 39, 3]],
])("%s is a room", async (_, entities) => {
  const room = await roomOf(entities);
  expect([corners(room).flat(), room.warnings]).toEqual([[0, 0, 1, 8, 6, 4], []]);
  expect(estimateVolume(room)).toBeCloseTo(144, 6);
});

test.each([
  ["a LINE", [0, "LINE", 10, 1, 11, 5, 39, 2, 220, 1, 230, 0], 8, [1, 0, 0, 5, 2, 0]],
  ["a mirrored ARC", [0, "ARC", 10, 3, 40, 2, 50, 270, 51, 90, 39, 1, 230, -1], 2 * Math.PI, [-5, -2, -1, -3, 2, 0]],
  ["a CIRCLE", [0, "CIRCLE", 40, 1, 39, 4], 10 * Math.PI, [-1, -1, 0, 1, 1, 4]],
  ["a bulge", [0, "LWPOLYLINE", 39, 1, 10, 0, 20, 0, 42, 1, 10, 4, 20, 0], 2 * Math.PI, [0, -2, 0, 4, 0, 1]],
  ["a wide ring", [0, "LWPOLYLINE", 70, 1, 43, 1, 39, 3, ...VERTICES], 28 * 8, [-0.5, -0.5, 0, 8.5, 6.5, 3]],
  ["a wide corner", [0, "LWPOLYLINE", 43, 1, 39, 3, ...VERTICES.slice(0, 12)], 14 * 8 + 6, [0, -0.5, 0, 8.5, 6, 3]],
])("%s with thickness has its area and place", async (_, entities, area, bounds) => {
  const room = await roomOf(entities);
  expect(corners(room).flat()).toEqual(bounds);
  // A polygon of 32 sides is 0.16 % short of its circle's length, and 0.64 % of its area.
  expect(Math.abs(areas(room)[0] / area - 1)).toBeLessThan(0.003);
});

test("a plan with filled shapes is still refused as 2D", async () => {
  expect(await refusal("a.dxf", dxf({ ENTITIES: [...fill(0), 0, "LINE"] }))).toMatch(/2D drawing.*model the floor/);
});

test("a block on a frozen layer, a clipped block and a taper are named", async () => {
  const file = dxf({
    TABLES: [0, "LAYER", 2, "Option", 70, 1, 0, "LAYER", 2, "Off", 62, -7],
    BLOCKS: dxfBlock("wall", [
      0,
      "LWPOLYLINE",
      8,
      "walls",
      39,
      3,
      ...VERTICES.slice(0, 4),
      41,
      1,
      ...VERTICES.slice(4),
    ]),
    ENTITIES: [0, "INSERT", 8, "Option", 2, "wall", 0, "INSERT", 8, "Off", 2, "wall", 30, 5, 0, "SPATIAL_FILTER"],
  });
  const expected = ["varying width", "XCLIP", 'Hidden layers were read too: "Option".'];
  expect((await read("a.dxf", file)).room.warnings).toEqual(expected.map((part) => expect.stringContaining(part)));
});
