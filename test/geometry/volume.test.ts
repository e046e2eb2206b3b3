import { expect, test } from "vitest";
import { add, type Vector3 } from "../../base/vector.ts";
import { roomFromPolygons } from "../../geometry/build-room.ts";
import { estimateVolume } from "../../geometry/volume.ts";
import { box, farAway, lShape, moved, type Polygon, prism, reliefBox } from "../tracing/shapes.ts";

const at = (offset: Vector3, polygons: Polygon[]) => moved(polygons, (point) => add(point, offset));
const without = (name: string, polygons: Polygon[]) => polygons.filter(({ surface }) => surface !== name);
const sheet = (x: number, y: number) => box(x, y, 1).slice(0, 1);
const volumeOf = (polygons: Polygon[], points?: Vector3[]) => estimateVolume(roomFromPolygons(polygons), points);

const HALL = box(20, 12, 8);
const PANEL = at([3, 3, 3], sheet(1.5, 1));
/** The hall with a 1.5 × 2.5 m doorway in its first wall. */
const WITH_DOORWAY = [
  ...without("wall0", HALL),
  // biome-ignore format: a corner to a pair
  { surface: "wall0", vertices: [[0, 0], [9, 0], [9, 2.5], [10.5, 2.5], [10.5, 0], [20, 0], [20, 8], [0, 8]].map(([x, z]): Vector3 => [x, 0, z]) },
];
const circle = Array.from({ length: 48 }, (_, at) => [
  10 * Math.cos((at * Math.PI) / 24),
  10 * Math.sin((at * Math.PI) / 24),
]);

test("one watertight shell has its exact volume, however its faces are wound", () => {
  expect(volumeOf(moved(lShape(), farAway))).toBeCloseTo(81.5 * 3.5, 8);
});

const CASES: [string, Polygon[], number][] = [
  ["T-junctions", [...without("floor", HALL), ...sheet(7, 12), ...at([7, 0, 0], sheet(13, 12))], 1920],
  ["a hanging panel", [...HALL, ...at([2, 2, 6], sheet(16, 8))], 1920],
  ["an L-shaped plan", [...lShape(), ...PANEL], 81.5 * 3.5],
  ["a round plan", [...prism(circle, 6), ...PANEL], 2400 * Math.sin(Math.PI / 24) * 6],
  ["columns", [...HALL, ...[3, 9, 15].flatMap((x) => at([x, 5, 0], box(2, 2, 8).slice(2)))], 1920 - 96],
  ["a stage that cuts through the walls", [...HALL, ...at([-1, -1, -1], box(6, 14, 2))], 1920 - 60],
  ["thick walls", [...HALL, ...at([-0.6, -0.6, -0.6], box(21.2, 13.2, 9.2))], 1920],
  ["a slit under the ceiling", [...without("ceiling", HALL), ...at([0, 0, 8.02], sheet(20, 12))], 1922],
  ["an open doorway", WITH_DOORWAY, 1920],
  [
    "a doorway to a walled yard",
    [...WITH_DOORWAY, ...at([0, -10, 0], without("wall2", without("ceiling", box(20, 10, 8))))],
    1920,
  ],

  ["a wall missing", without("wall1", HALL), 1920],
  ["no ceiling", without("ceiling", HALL), 1920],
  ["both ends open", without("wall1", without("wall3", HALL)), 1920],
  ["a long tunnel", [...box(400, 8, 6), ...PANEL], 19_200],
  ["a wide site", [...HALL, ...at([-150, -200, -0.1], sheet(400, 400))], 1920],
  ["a stray face 5 km off", [...reliefBox([20, 12, 8], 48, 0), ...at([5000, 3000, 900], sheet(1, 1))], 1920],
  ["a stray face beside a plain box", [...HALL, ...at([5000, 3000, 900], sheet(1, 1))], 1920],
];

test.each(CASES)("a room with %s is measured within 2 %, also when turned", (_, polygons, expected) => {
  for (const placed of [polygons, moved(polygons, farAway)]) {
    expect(Math.abs((volumeOf(placed) ?? 0) / expected - 1)).toBeLessThan(0.02);
  }
});

test("points choose among sealed rooms, and otherwise the largest is taken", () => {
  const rooms = [...HALL, ...at([20.3, 0, 0], box(5, 4, 3))];
  const inBooth: Vector3 = [23, 2, 1.2];
  const within = (volume: number | null, expected: number) =>
    expect(Math.abs((volume ?? 0) / expected - 1)).toBeLessThan(0.01);
  within(volumeOf(rooms), 1920);
  within(volumeOf(rooms, [inBooth]), 60);
  within(volumeOf(rooms, [inBooth, [5, 5, 2]]), 1980);
  within(volumeOf(rooms, [[19.999, 2, 1]]), 1920);
});

test.each([
  ["the ground", sheet(50, 50)],
  ["a stage with a back wall", HALL.filter(({ surface }) => /floor|wall0/.test(surface))],
  ["a stage under a canopy", [...sheet(30, 30), ...at([10, 10, 6], sheet(8, 8))]],
])("%s encloses nothing", (_, polygons) => expect(volumeOf(polygons)).toBeNull());
