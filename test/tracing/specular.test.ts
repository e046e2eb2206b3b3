import { expect, test } from "vitest";
import { airAt } from "../../acoustics/air.ts";
import { NAMED_PATTERNS } from "../../acoustics/directivity.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import type { TraceJob } from "../../tracing/job.ts";
import { backTrace } from "../../tracing/specular/back-trace.ts";
import { sphereFor } from "../../tracing/sphere.ts";
import { allImages } from "./oracle.ts";
import { box, farAway, lShape, material, moved, type Polygon, plainJob, prepare, reliefBox } from "./shapes.ts";

function arrivalsIn(
  polygons: Polygon[],
  source: Vector3,
  receiver: Vector3,
  rest: Partial<TraceJob>,
  budget = 250_000,
) {
  const prepared = prepare(polygons);
  const job = plainJob(prepared, material(0.2, 0.1), source, [receiver], rest);
  return backTrace(prepared, job, sphereFor(5), budget).arrivals[0];
}

function expectImages(arrivals: Arrival[], images: Vector3[]) {
  expect(arrivals.length).toBe(images.length);
  const missing = images.filter(
    (image) => !arrivals.some(({ imagePosition }) => distance(imagePosition, image) < 1e-3),
  );
  expect(missing).toEqual([]);
}

/** Allen and Berkley's lattice. */
function boxImages(size: Vector3, source: Vector3, maxOrder: number) {
  const steps = Array.from({ length: 2 * maxOrder + 1 }, (_, index) => index - maxOrder);
  const along = (axis: number, step: number) =>
    step * size[axis] + (step % 2 ? size[axis] - source[axis] : source[axis]);
  return steps.flatMap((i) =>
    steps.flatMap((j) =>
      steps
        .filter((k) => Math.abs(i) + Math.abs(j) + Math.abs(k) <= maxOrder)
        .map((k): Vector3 => [along(0, i), along(1, j), along(2, k)]),
    ),
  );
}

const SIZE: Vector3 = [10, 7, 4];

test.each<[string, Vector3, Vector3, number]>([
  ["anywhere", [2.53, 3.11, 1.57], [7.09, 4.23, 1.19], 10],
  ["on the centre line, where paths go through edges", [2, 3.5, 2], [8, 3.5, 2], 6],
  ["on a diagonal, where paths go through corners", [2.5, 1.75, 1], [7.5, 5.25, 3], 5],
  ["1 mm from two walls", [0.001, 0.001, 1.5], [9.999, 4, 1.2], 4],
  ["0.15 mm under the ceiling", [2.5, 3.1, 1.6], [7, 4, 3.99985], 3],
  ["0.11 mm from the three faces of a corner", [2.5, 3.1, 1.6], [9.99989, 6.99989, 3.99989], 3],
  ["from a source 0.15 mm under the ceiling", [2.5, 3.1, 3.99985], [7, 4, 1.2], 3],
  ["both 0.15 mm over the floor", [2.5, 3.1, 0.00015], [7, 4, 0.00015], 3],
])("a box gives its whole lattice of images, each once: %s", (_, source, receiver, specularOrder) => {
  const images = boxImages(SIZE, source, specularOrder);
  expectImages(arrivalsIn(box(...SIZE), source, receiver, { specularOrder }), images);
  const far = arrivalsIn(moved(box(...SIZE), farAway), farAway(source), farAway(receiver), { specularOrder });
  expectImages(far, images.map(farAway));
});

test("a wall of many coplanar triangles gives one reflection", () => {
  const arrivals = arrivalsIn(reliefBox(SIZE, 1200, 0), [2, 3.5, 2], [8, 3.5, 2], { specularOrder: 3 });
  expectImages(arrivals, boxImages(SIZE, [2, 3.5, 2], 3));
});

test.each([250_000, 0])("round a corner, past a panel, arrivals are brute force's (budget %d)", (budget) => {
  // biome-ignore format: a vertex to a triple
  const panel: Polygon = { surface: "panel", vertices: [[6, 1, 0.5], [7, 3, 0.5], [7.3, 3, 2.6], [6.3, 1, 2.6]] };
  const polygons = [...lShape(), panel];
  const [source, receiver]: Vector3[] = [
    [9.3, 1.9, 1.5],
    [2.2, 7.6, 1.2],
  ];
  const images = allImages(prepare(polygons).room, source, receiver, 4);
  expect(images.length).toBeGreaterThan(20);
  expectImages(arrivalsIn(polygons, source, receiver, { specularOrder: 4 }, budget), images);
});

test("an arrival has the time, energy and path of its image", () => {
  const air = airAt({ temperatureCelsius: 10, humidityPercent: 30 });
  const directivity = { pattern: NAMED_PATTERNS.cardioid, aim: [0, 0, 1] as const };
  const arrivals = arrivalsIn(box(20, 20, 20), [7, 10, 4], [13, 10, 4], { air, directivity, specularOrder: 1 });
  const floor = arrivals[1];
  expect(floor.surfaces).toEqual(["floor"]);
  expect(floor.timeSeconds).toBeCloseTo(10 / air.speedMetresPerSecond, 9);
  expect(distance(floor.reflectionPoints[0], [10, 10, 0])).toBeLessThan(1e-3);
  // It leaves 143° off the cardioid's axis, where cos θ = −0.8.
  const expected = (0.1 ** 2 * 0.8 * 0.9 * Math.exp(-10 * air.attenuationPerMetre[7])) / 100;
  expect(floor.energy[7] / expected).toBeCloseTo(1, 3);
  expect(arrivals[0].energy[0]).toBeCloseTo(0.25 / 36, 5);
});

test("a sheet reflects on both sides, with the material of the face that was hit", () => {
  // biome-ignore format: a vertex to a triple
  const tile = (surface: string, x: number): Polygon => ({ surface, vertices: [[x, -1, 0], [x + 2, -1, 0], [x + 2, 1, 0], [x, 1, 0]] });
  const surfacesAt = (x: number, z: number) =>
    arrivalsIn([tile("west", -2), tile("east", 0)], [x - 1, 0, z], [x + 1, 0, z], {}).map(({ surfaces }) => surfaces);
  expect(surfacesAt(-1, 2)).toEqual([[], ["west"]]);
  expect(surfacesAt(1, -2)).toEqual([[], ["east"]]);
  expect(surfacesAt(3, 2)).toEqual([[]]);
});
