import { expect, test } from "vitest";
import { seededRandom } from "../../base/random.ts";
import { add, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { castRay, RayList } from "../../tracing/cast.ts";
import { LEAF_BYTES } from "../../tracing/kernel/layout.ts";
import { nearestHit, trianglesOf } from "./oracle.ts";
import { box, farAway, moved, prepare, reliefBox } from "./shapes.ts";

const random = seededRandom(1);
const within = (size: number): Vector3 => [size * (random() - 0.5), size * (random() - 0.5), size * (random() - 0.5)];
const soup = (count: number, size: number) =>
  Array.from({ length: count }, (_, index) => {
    const centre = add(within(10), [5, 5, 5]);
    return { surface: `s${index % 5}`, vertices: [0, 1, 2].map(() => add(centre, within(size))) };
  });
const holed = reliefBox([10, 10, 10], 300, 0).filter((_, index) => index % 70 !== 12);

test.each([
  ["one triangle", soup(1, 20)],
  ["crossing triangles", soup(300, 8)],
  ["small triangles", soup(1000, 1)],
  ["a box with relief", reliefBox([10, 10, 10], 600, 0.3)],
  ["meshed flat walls", reliefBox([10, 10, 10], 300, 0)],
  ["meshed walls with holes", holed],
])("rays hit what brute force hits: %s", (_, polygons) => {
  for (const move of [(point: Vector3) => point, farAway]) {
    const prepared = prepare(moved(polygons, move));
    const triangles = trianglesOf(prepared.room);
    const list = Array.from({ length: 300 }, () => [move(add(within(9), [5, 5, 5])), normalise(within(1))]);
    const rays = new RayList(prepared, list.length);
    for (const [ray, [origin, direction]] of list.entries()) rays.aim(ray, origin, direction);
    rays.cast();
    for (const [ray, [origin, direction]] of list.entries()) {
      const expected = nearestHit(triangles, origin, direction);
      expect(rays.distancesMetres[ray]).toBeCloseTo(expected?.metres ?? Infinity, 3);
      if (expected) expect(rays.surfaces[ray]).toBe(expected.triangle.surface);
    }
  }
});

test("rays along an axis, at an edge and at a corner all hit", () => {
  const prepared = prepare(box(4, 4, 4));
  const distanceTowards = (direction: Vector3) => castRay(prepared, [2, 2, 2], normalise(direction))?.distanceMetres;
  expect(distanceTowards([0, 0, -1])).toBeCloseTo(2, 5);
  expect(distanceTowards([1, 1, 0])).toBeCloseTo(2 * Math.SQRT2, 5);
  expect(distanceTowards([-1, 1, 1])).toBeCloseTo(2 * Math.sqrt(3), 5);
});

test.each([0, 1, 2])("a flat panel across axis %i is hit from any distance", (axis) => {
  const turned = (point: number[]) => point.map((_, index) => point[(index + 5 - axis) % 3]) as Vector3;
  const corners = [
    [-1, -1, 0],
    [1, -1, 0],
    [1, 1, 0],
    [-1, 1, 0],
  ];
  const panel = prepare([{ surface: "panel", vertices: corners.map(turned) }]);
  for (let metres = 1; metres < 2000; metres *= 1.05) {
    const origin = turned([0, 0, random() < 0.5 ? metres : -metres]);
    const toGoal = subtract(turned([...within(1.9).slice(0, 2), 0]), origin);
    expect(castRay(panel, origin, normalise(toGoal))?.distanceMetres / Math.hypot(...toGoal)).toBeCloseTo(1, 4);
  }
});

test("a wall meshed with many triangles is traced as two", () => {
  expect(prepare(reliefBox([10, 7, 4], 3000, 0)).tree.leaves.length / LEAF_BYTES).toBeLessThanOrEqual(6);
});

test("two rooms can be used in turn", () => {
  const [small, large] = [prepare(box(2, 2, 2)), prepare(box(9, 9, 9))];
  const distances = [small, large, small].map((room) => castRay(room, [1, 1, 1], [1, 0, 0])?.distanceMetres.toFixed(3));
  expect(distances).toEqual(["1.000", "8.000", "1.000"]);
});

test("of surfaces drawn on each other, rays meet the smallest, from either side", () => {
  const square = (surface: string, half: number) => ({
    surface,
    vertices: [
      [-half, -half, 0],
      [half, -half, 0],
      [half, half, 0],
      [-half, half, 0],
    ] as Vector3[],
  });
  const prepared = prepare(moved([square("rug", 1), square("floor", 20), square("carpet", 3)], farAway));
  for (let trial = 0; trial < 300; trial++) {
    const [x, y] = within(8);
    const origin = farAway(within(30));
    const hit = castRay(prepared, origin, normalise(subtract(farAway([x, y, 0]), origin)));
    const half = Math.max(Math.abs(x), Math.abs(y));
    expect(prepared.room.surfaceNames[hit?.surface ?? -1]).toBe(half < 1 ? "rug" : half < 3 ? "carpet" : "floor");
  }
});
