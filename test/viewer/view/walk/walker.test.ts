import { expect, test } from "vitest";
import { distance } from "../../../../base/vector.ts";
import { trajectoryOf } from "../../../../render/moving/pose.ts";
import { pathFault } from "../../../../scene/moving/check-path.ts";
import { Recorder } from "../../../../viewer/view/walk/recorder.ts";
import { Walker } from "../../../../viewer/view/walk/walker.ts";
import { TWO_ROOMS, wallAt } from "../../../render/moving/measures.ts";
import { box, moved, prepare } from "../../../tracing/shapes.ts";

const STEP_SECONDS = 0.05;

/** Every place on a walk straight ahead. */
function walk(polygons, position, facing, seconds, { turnLeft = 0, sources = [], isOpen = false } = {}) {
  const ground = { prepared: prepare(polygons), isOpen, sources };
  const walker = new Walker({ position, facing });
  return Array.from({ length: seconds / STEP_SECONDS }, () => {
    walker.advance(ground, { ahead: 1, left: 0, turnLeft, isHurrying: false }, STEP_SECONDS);
    return walker.motion;
  });
}

const endOf = (...given) => walk(...given).at(-1).position;
const block = (height) => moved(box(3, 6, height), ([x, y, z]) => [x + 6, y, z]);

test("a wall stops the walker, who stands up on the way, and a door does not", () => {
  const [x, , z] = endOf(TWO_ROOMS, [3, 1, 1.2], [1, 0, 0], 3);
  expect(x).toBeGreaterThan(4.6);
  expect(x).toBeLessThan(4.71);
  expect(z).toBeCloseTo(1.6, 2);
  expect(endOf(TWO_ROOMS, [3, 3, 1.2], [1, 0, 0], 3)[0]).toBeCloseTo(3 + 3 * 1.4, 6);
});

test("at a slant the walker slides along a wall, and stops in the corner", () => {
  const [x, y] = endOf(TWO_ROOMS, [4, 2, 1.6], [0.6, -0.8, 0], 4);
  expect([x, y].map((metres) => Number(metres.toFixed(0)))).toEqual([5, 0]);
  expect(Math.min(5 - x, y)).toBeGreaterThan(0.2);
});

test("a low screen, a source and a balcony's edge stop the walker, and a stage is climbed", () => {
  const hall = box(12, 6, 8);
  expect(endOf([...hall, wallAt(5, [0, 6], [0, 1])], [4, 3, 1.6], [1, 0, 0], 2)[0]).toBeLessThan(4.71);
  expect(endOf(hall, [4, 3, 1.6], [1, 0, 0], 2, { sources: [[5, 3, 1.6]] })[0]).toBeLessThan(4.61);
  expect(endOf([...hall, ...block(4)], [8, 3, 5.6], [1, 0, 0], 2)[0]).toBeLessThan(9);
  expect(endOf([...hall, ...block(1.1)], [5, 3, 1.6], [1, 0, 0], 2)[2]).toBeCloseTo(2.7, 2);
});

test("a recorded walk is true to 3 cm in few points, and is a path that the command takes", () => {
  const places = walk(TWO_ROOMS, [2, 2, 1.2], [1, 0, 0], 8, { turnLeft: 0.1 });
  const recorder = new Recorder(places[0]);
  for (const [step, place] of places.entries()) recorder.add(step * STEP_SECONDS, place);
  const { waypoints } = recorder;
  const path = trajectoryOf(places[0], waypoints);
  expect(waypoints.length).toBeLessThan(places.length / 4);
  for (const [step, { position }] of places.entries()) {
    expect(distance(path(step * STEP_SECONDS).position, position)).toBeLessThan(0.03);
  }
  expect(pathFault(waypoints, prepare(TWO_ROOMS), false)).toBeUndefined();
});
