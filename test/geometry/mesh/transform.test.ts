import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { seededRandom } from "../../../base/random.ts";
import { compose, fromRows, invert, rotation, transformPoint } from "../../../geometry/mesh/transform.ts";

// The bundle loads twenty times as fast as the package's modules.
const math = createRequire(import.meta.url)("mathjs/lib/browser/math.js");

test("products, inverses and rotations are those of mathjs", () => {
  const random = seededRandom(1);
  const row = () => Array.from({ length: 4 }, () => 4 * random() - 2);
  for (let trial = 0; trial < 10; trial++) {
    const [first, second] = [0, 1].map(() => [row(), row(), row(), [0, 0, 0, 1]]);
    const [point, axis] = [row().slice(1), row().slice(1)];
    const degrees = 360 * random();
    const moved = math.multiply(first, math.inv(second), [...point, 1]).slice(0, 3);
    const expected = math.rotate(moved, (degrees * Math.PI) / 180, axis);
    const ours = compose(rotation(axis, degrees), fromRows(first.flat()), invert(fromRows(second.flat())));
    expect(transformPoint(ours, point)).toEqual(expected.map((value: number) => expect.closeTo(value, 9)));
  }
});
