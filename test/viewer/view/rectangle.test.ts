import { expect, it } from "vitest";
import { cornersOfRectangle, rectangleOf, reflectsTo } from "../../../viewer/view/rectangle.ts";

it.each([
  [0, 0],
  [37, 12.5],
  [-120, -30],
  [90, 90],
])("reads back a rectangle that is turned by %d° and tilted by %d°", (turnDegrees, tiltDegrees) => {
  const rectangle = { centre: [500_000.25, 2, 3], widthMetres: 2.4, depthMetres: 1.2, turnDegrees, tiltDegrees };
  expect(rectangleOf(cornersOfRectangle(rectangle))).toEqual(rectangle);
});

it("reflects off a level panel to twice its reach", () => {
  const corners = cornersOfRectangle({
    centre: [3, 0, 3],
    widthMetres: 2,
    depthMetres: 2,
    turnDegrees: 0,
    tiltDegrees: 0,
  });
  const reached = [3.9, 4.1, 7.9, 8.1].map((x) => reflectsTo(corners, [0, 0, 1], [x, 0, 1]));
  expect(reached).toEqual([false, true, true, false]);
  expect(reflectsTo(corners, [0, 0, 1], [6, 0, 4])).toBe(false);
});
