import { expect, it } from "vitest";
import { add, advance, cornersOf, scale } from "../../../../base/vector.ts";
import { normalOf } from "../../../../viewer/shared/room-edges.ts";
import { displayMesh } from "../../../../workflows/design/view/air-sides.ts";
import { box, lShape, moved, prepare, reliefBox } from "../../../tracing/shapes.ts";

const results = { sources: [{ position: [2, 2, 1.5] }], receivers: [], scene: { model: { open: false } } };

/** For each triangle, the sides that were found, and those on which `isAir` holds a little way off. */
function sidesOf(polygons, isAir) {
  const mesh = displayMesh(prepare(polygons), results);
  const expected = Array.from(mesh.airSides, (_, triangle) => {
    const corners = cornersOf(mesh, triangle);
    const off = (metres: number) => advance(scale(corners.reduce(add), 1 / 3), normalOf(corners), metres);
    return Number(isAir(off(0.05))) + 2 * Number(isAir(off(-0.05)));
  });
  return { found: [...mesh.airSides], expected };
}

const inBox = (size: number[]) => (point) => point.every((metres, axis) => metres > 0 && metres < size[axis]);

it("finds the inside of a concave room of mixed winding, and both sides of a hanging panel", () => {
  const mixed = lShape().map((face, index) => (index % 2 ? { ...face, vertices: face.vertices.toReversed() } : face));
  const panel = moved([box(2, 2, 1)[0]], (point) => add(point, [8, 1, 2.5]));
  const { found, expected } = sidesOf(
    [...mixed, ...panel],
    (point) => inBox([12, 4.5, 3.5])(point) || inBox([5, 10, 3.5])(point),
  );
  expect(found).toEqual(expected);
  expect(found).toContain(3);
});

it("leaves out the outer skin of thick walls", () => {
  const skin = moved(box(8, 6, 4), (point) => add(point, [-0.5, -0.5, -0.5]));
  const { found, expected } = sidesOf([...box(7, 5, 3), ...skin], inBox([7, 5, 3]));
  expect(found).toEqual(expected);
  expect(found).toContain(0);
});

it("finds the inside of facets that are too many for the walk to hit", () => {
  const { found, expected } = sidesOf(reliefBox([7, 5, 3], 12_000, 0.01), inBox([7, 5, 3]));
  expect(found.filter((sides, triangle) => sides !== expected[triangle]).length).toBeLessThan(0.002 * found.length);
});
