import { expect, test } from "vitest";
import { seededRandom } from "../../../base/random.ts";
import { distance, dot, subtract, type Vector3 } from "../../../base/vector.ts";
import { dbapPanner } from "../../../render/panning/dbap.ts";
import { convexHull, nearestHullPoint } from "../../../render/panning/hull.ts";
import { HULL_MODES } from "../../../render/panning/panner.ts";
import { largestDifference } from "../../support/signals.ts";
import { CUBE, rigAt } from "./rigs.ts";

// biome-ignore format: a loudspeaker to a triple
const CORNERS: Vector3[] = [[-10, 10, 0], [10, 10, 0], [10, -10, 0], [-10, -10, 0]];
const SQUARE = rigAt(CORNERS);
const EXPONENT = 0.99658;

test.each([
  ["none", 5, 2, [0.3856, 0.6935, 0.5038, 0.3414]],
  ["blend", 5, 2, [0.395, 0.6802, 0.5074, 0.352]],
  ["blend", -20, 1, [0.5794, 0.2566, 0.2493, 0.505]],
  ["blend", -20, 20, [0.2574, 0.0385, 0.0283, 0.0385]],
] as const)("%s gives the check values at (%i, %i)", (hull, x, y, expected) => {
  expect(largestDifference(dbapPanner(SQUARE, { hull }).gains([x, y, 0]), expected)).toBeLessThan(1e-4);
});

test("blend tells apart two sources beyond one corner, which project cannot", () => {
  const difference = (hull: "blend" | "project") => {
    const { gains } = dbapPanner(SQUARE, { hull });
    return largestDifference(gains([-20, 20, 0]), gains([-13.21, 23.77, 0]));
  };
  expect(difference("project")).toBeLessThan(1e-4);
  expect(difference("blend")).toBeGreaterThan(0.003);
});

test("project pans from the nearest point of the hull, and falls off with the distance to it", () => {
  const onHull = dbapPanner(SQUARE).gains([-10, 1, 0]);
  const expected = onHull.map((gain) => gain / 11 ** EXPONENT);
  expect(largestDifference(dbapPanner(SQUARE, { hull: "project" }).gains([-20, 1, 0]), expected)).toBeLessThan(1e-6);
});

test("rolloff, blur and weights enter as in Lossius's equations", () => {
  const { gains } = dbapPanner(rigAt(CORNERS.slice(0, 2), [1, 3]), { rolloffDb: 3, blurMetres: 15 });
  const [near, far] = gains(CORNERS[0]);
  expect(far / near).toBeCloseTo(3 * (15 / 25) ** (EXPONENT / 2), 5);
  expect(Math.hypot(near, far)).toBeCloseTo(1, 12);
});

test.each(HULL_MODES)("with %s, a source on a loudspeaker has finite gains of unit power", (hull) => {
  for (const rolloffDb of [0, 6, 60]) {
    expect(Math.hypot(...dbapPanner(SQUARE, { hull, rolloffDb }).gains(CORNERS[1]))).toBeCloseTo(1, 9);
  }
});

test("a hull keeps its flat sides whole, and leaves out points within them", () => {
  const { faces, edges } = convexHull([[0, 0, 1], [1, 1, 0], ...CUBE, [0, 0, 0]]);
  expect(faces.map(({ corners }) => corners.length)).toEqual([4, 4, 4, 4, 4, 4]);
  expect(edges).toHaveLength(12);
});

test.each([1, 2, 3])("the nearest point of a hull in %i dimensions has no corner beyond it", (dimensions) => {
  const random = seededRandom(dimensions);
  const draw = (spanned: number, size: number) =>
    [0, 1, 2].map((axis) => (axis < spanned ? size * (random() - 0.5) : 1)) as unknown as Vector3;
  const points = Array.from({ length: 12 }, () => draw(dimensions, 4));
  const hull = convexHull(points);
  const probes = Array.from({ length: 200 }, () => draw(3, 10));
  for (const probe of probes) {
    const nearest = nearestHullPoint(hull, probe);
    const beyond = points.map((point) => dot(subtract(point, nearest), subtract(probe, nearest)));
    // Zero, and not less, shows that it touches the hull.
    expect(Math.max(...beyond)).toBeCloseTo(0, 9);
  }
  expect(probes.filter((probe) => distance(nearestHullPoint(hull, probe), probe) > 0).length).toBeGreaterThan(150);
  for (const point of points) expect(distance(nearestHullPoint(hull, point), point)).toBeCloseTo(0, 9);
});
