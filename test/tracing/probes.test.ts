import { expect, test } from "vitest";
import { seededRandom } from "../../base/random.ts";
import { add, distance, type Vector3 } from "../../base/vector.ts";
import { findLeaks } from "../../tracing/probes/leaks.ts";
import { isInside, locatePoint } from "../../tracing/probes/locate.ts";
import { box, farAway, lShape, moved, prepare, reliefBox } from "./shapes.ts";

const withoutWall = () => box(10, 7, 4).filter(({ surface }) => surface !== "wall1");

test("random points in and around an L-shaped room are classed as its plan says", () => {
  const room = prepare(moved(lShape(), farAway));
  const random = seededRandom(3);
  for (let trial = 0; trial < 1000; trial++) {
    const [x, y, z] = [14 * random() - 1, 12 * random() - 1, 4.5 * random() - 0.5];
    const inside = z > 0 && z < 3.5 && x > 0 && y > 0 && ((x < 12 && y < 4.5) || (x < 5 && y < 10));
    expect(isInside(room, farAway([x, y, z])), `${x} ${y} ${z}`).toBe(inside);
  }
});

test("a point's nearest surface and its distance are exact, on either side of a wall and past a corner", () => {
  const room = prepare(box(10, 7, 4));
  const near = (metres: number) => expect.closeTo(metres, 9);
  expect(locatePoint(room, [9.999, 3, 2])).toEqual({
    inside: true,
    nearestSurface: "wall1",
    distanceMetres: near(0.001),
  });
  expect(locatePoint(room, [10.001, 3, 2])).toEqual({
    inside: false,
    nearestSurface: "wall1",
    distanceMetres: near(0.001),
  });
  expect(locatePoint(room, [-3, -4, 2]).distanceMetres).toEqual(near(5));
});

test("a room with thick walls, or with a wall missing, still has an inside", () => {
  const thick = prepare([...box(10, 7, 4), ...moved(box(11, 8, 5), (point) => add(point, [-0.5, -0.5, -0.5]))]);
  expect(isInside(thick, [5, 3, 2])).toBe(true);
  const outerSkin = moved(withoutWall(), ([x, y, z]) => [x - 0.2 + 0.02 * x, 1.06 * y - 0.2, 1.1 * z - 0.2]);
  expect(isInside(prepare([...withoutWall(), ...outerSkin]), [8.5, 3, 2])).toBe(true);
  const open = prepare(withoutWall());
  expect([isInside(open, [9, 3, 2]), isInside(open, [11, 3, 2])]).toEqual([true, false]);
});

test("a closed room loses no ray", () => {
  const room = prepare(moved(reliefBox([10, 7, 4], 3000, 0.1), farAway));
  expect(findLeaks(room, [farAway([2, 3, 2])])).toEqual({ fraction: 0, places: [] });
});

test("a hole loses rays as its share of the area says, and is found", () => {
  // Cell (4, 4) of the ceiling's ten by ten.
  const holed = reliefBox([10, 10, 10], 1200, 0).filter((_, index) => index >> 1 !== 544);
  const { fraction, places } = findLeaks(prepare(holed), [[3, 4, 5]]);
  expect(fraction / (1 - (1 - 1 / 600) ** 21)).toBeCloseTo(1, 0.5);
  expect(distance(places[0].position, [4.5, 4.5, 10] as Vector3)).toBeLessThan(1);
});

test("a missing wall is found", () => {
  const { fraction, places } = findLeaks(prepare(withoutWall()), [[2, 3, 2]]);
  expect(fraction).toBeGreaterThan(0.6);
  expect(Math.abs(places[0].position[0] - 10)).toBeLessThan(1);
});

test("a plain shell loses no ray from within, and all from without", () => {
  const room = prepare(reliefBox([10, 7, 4], 12, 0));
  const lostFrom = (...origins: Vector3[]) => findLeaks(room, origins).fraction;
  expect([lostFrom([2, 3, 2]), lostFrom([10.1, 3, 2]), lostFrom([2, 3, 2], [10.1, 3, 2])]).toEqual([0, 1, 0.5]);
});
