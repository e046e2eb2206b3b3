import { describe, expect, test } from "vitest";
import { add, distance, latticeDirection, normalise, scale, type Vector3 } from "../../../base/vector.ts";
import { BUILT_IN_LAYOUTS } from "../../../render/layouts/built-in.ts";
import { type Layout, loudspeakersOf } from "../../../render/layouts/layout.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import { vbapPanner } from "../../../render/panning/vbap.ts";
import { largestDifference } from "../../support/signals.ts";
import { CUBE, rigAt, rigFacing } from "./rigs.ts";
import { randomRig, worstFault } from "./sweep.ts";

const [ORTHO5, STEREO, SURROUND, IMMERSIVE] = BUILT_IN_LAYOUTS;

const lattice = (count: number) => Array.from({ length: count }, (_, index) => latticeDirection(index, count));

/** Σ g·l, which is where the sound seems to come from. */
function aimOf(layout: Layout, gains: number[]) {
  const parts = loudspeakersOf(layout).map(({ position, channel }) => scale(normalise(position), gains[channel]));
  return normalise(parts.reduce(add));
}

describe("gains are finite, not negative, of unit power and as symmetric as the layout", () => {
  test.each(BUILT_IN_LAYOUTS)("on a 1° grid for $name", (layout) => {
    expect(worstFault(layout, 1)).toBeLessThan(1e-9);
  });

  test.each(Array.from({ length: 24 }, (_, seed) => seed))("for random layout %i", (seed) => {
    expect(worstFault(randomRig(seed), 6)).toBeLessThan(1e-6);
  });

  test.each(
    Object.entries({
      cube: rigAt(CUBE),
      "two opposite": rigFacing([90], [-90]),
      "front and back": rigFacing([0], [180]),
      "above and below": rigFacing([0, 90], [0, -90]),
      "a raised pair": rigFacing([30, 20], [-30, 20]),
      "a raised ring": rigFacing([45, 30], [-45, 30], [135, 30], [-135, 30]),
      "a wall": rigAt([1, -1].flatMap((y) => [0, 1, 2].map((z): Vector3 => [3, y, z]))),
      "an upright ring": rigFacing([0], [0, 60], [180, 60], [180]),
      "a half ring": rigFacing([90], [30], [-30], [-90]),
      "a stack in front": rigFacing([0, 2], [0, -2], [120], [-120]),
    }),
  )("for %s", (_, layout) => {
    expect(worstFault(layout, 5)).toBeLessThan(1e-6);
    const { gains } = vbapPanner(layout);
    for (const { position, channel } of loudspeakersOf(layout)) expect(gains(position)[channel]).toBeCloseTo(1, 9);
  });
});

test("on ortho5 the gains are the positive parts, and those from below keep their proportions", () => {
  const { gains } = vbapPanner(ORTHO5);
  const errors = lattice(2000).map(([x, y, z]) => {
    const parts = [x, y, -x, -y, z].map((part) => Math.max(0, part));
    return largestDifference(
      gains([x, y, z]),
      parts.map((part) => part / Math.hypot(...parts)),
    );
  });
  expect(Math.max(...errors)).toBeLessThan(1e-12);
  expect(gains([0, 0, -1])).toEqual([0.5, 0.5, 0.5, 0.5, 0]);
});

test.each<[string, Layout, number]>([
  ["7.1.4, above the horizon", IMMERSIVE, 0],
  ["a cube", rigAt(CUBE), -1],
  ["an even sphere", rigAt(lattice(30)), -1],
])("the gains point at the source on %s", (_, layout, lowest) => {
  const { gains } = vbapPanner(layout);
  const misses = lattice(1000)
    .filter(([, , z]) => z >= lowest)
    .map((to) => distance(aimOf(layout, gains(to)), to));
  expect(Math.max(...misses)).toBeLessThan(1e-9);
});

test("a ring points at the source's azimuth, and leaves LFE silent", () => {
  const { gains } = vbapPanner(SURROUND);
  for (let azimuth = -180; azimuth < 180; azimuth += 7) {
    expect(distance(aimOf(SURROUND, gains(directionAt(azimuth, 25))), directionAt(azimuth, 0))).toBeLessThan(1e-9);
    expect(gains(directionAt(azimuth, 25))[3]).toBe(0);
  }
});

test.each([2, 5])("a ring that is %i° out of level keeps a sound in front off the back", (degrees) => {
  const { gains } = vbapPanner(rigFacing([30, -degrees], [-30, -degrees], [110, degrees], [-110, 0], [180, degrees]));
  expect(gains(directionAt(10, 0)).slice(2)).toEqual([0, 0, 0]);
});

test.each([
  ["tangent", Math.tan],
  ["sine", Math.sin],
] as const)("stereo follows the %s law, and mirrors the back onto the front", (law, curve) => {
  const { gains } = vbapPanner(STEREO, law);
  const [left, right] = gains(directionAt(12, 0));
  expect((left - right) / (left + right)).toBeCloseTo(curve((12 * Math.PI) / 180) / curve(Math.PI / 6), 12);
  expect(largestDifference(gains(directionAt(168, 0)), [left, right])).toBeLessThan(1e-12);
  expect(gains(directionAt(-90, 0))).toEqual([0, 1]);
});

test("what VBAP cannot do is refused with the cause", () => {
  const withFirst = (position: Vector3) => () => vbapPanner(rigAt([position, [2, 0, 0], [0, 1, 0]]));
  expect(withFirst([1, 0, 0])).toThrow('"0" and "1" lie in the same direction');
  expect(withFirst([0, 0, 0])).toThrow("at the listener's own place");
  expect(() => vbapPanner(ORTHO5, "sine")).toThrow("Use the tangent law");
});
