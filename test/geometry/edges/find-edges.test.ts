import { expect, test } from "vitest";
import { roomFromPolygons } from "../../../geometry/build-room.ts";
import { findEdges } from "../../../geometry/edges/find-edges.ts";
import { block, cutUp, ground, rectangle } from "../../tracing/edges/obstacles.ts";
import { farAway, moved, type Polygon, prism } from "../../tracing/shapes.ts";

const edgesOf = (polygons: Polygon[]) => findEdges(roomFromPolygons(polygons));

/** "length@degrees" of each wedge but the ground's rims. */
const listed = (polygons: Polygon[]) =>
  edgesOf(polygons)
    .wedges.filter(({ lengthMetres }) => lengthMetres < 100)
    .map(({ lengthMetres, angleRadians }) => `${lengthMetres.toFixed(1)}@${Math.round((180 * angleRadians) / Math.PI)}`)
    .sort();

const screen = rectangle("screen", [0, 0, 0], [0, 4, 0], [0, 0, 2]);
const circle = (sides: number) =>
  Array.from({ length: sides }, (_, side) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * side) / sides)));

test.each([
  ["a sheet on the floor has no edge at its foot", [screen], ["2.0@360", "2.0@360", "4.0@360"]],
  ["a thin plate has one rim", block("screen", [0, 0, 0], [0.025, 4, 2]), ["2.0@360", "2.0@360", "4.0@360"]],
  [
    "a block has corners",
    block("wall", [0, 0, 0], [0.5, 4, 2]),
    ["0.5", "0.5", "2.0", "2.0", "2.0", "2.0", "4.0", "4.0"].map((metres) => `${metres}@270`),
  ],
  ["a carpet drawn on the floor has none", [rectangle("carpet", [1, 1, 0], [3, 0, 0], [0, 2, 0])], []],
  ["nor one that floats", [rectangle("carpet", [1, 1, 0.01], [3, 0, 0], [0, 2, 0])], []],
  ["nor one with a thickness", block("carpet", [1, 1, 0], [3, 2, 0.015]), []],
  [
    "a rim ends where another face meets it",
    [screen, rectangle("fin", [-1, 3, 2], [2, 0, 0], [0, 1, 0])],
    ["1.0@360", "1.0@360", "2.0@360", "2.0@360", "2.0@360", "2.0@360", "3.0@360"],
  ],
] as [string, Polygon[], string[]][])("%s, however it is meshed, wound and placed", (_, polygons, expected) => {
  const whole = [ground(), ...polygons];
  expect(listed(whole)).toEqual(expected);
  expect(listed(moved([ground(), ...cutUp(polygons)], farAway))).toEqual(expected);
});

test("a faceted column has edges round its top alone, and a hexagonal one down its sides too", () => {
  const upright = (sides: number) =>
    edgesOf([ground(), ...prism(circle(sides), 3)]).wedges.filter(({ along }) => Math.abs(along[2]) > 0.9).length;
  expect([6, 12, 24, 90].map(upright)).toEqual([6, 0, 0, 0]);
  expect(listed([ground(), ...prism(circle(90), 3)])).toHaveLength(90);
});

test("each corner of a block leads on to two others", () => {
  expect(edgesOf(block("wall", [0, 0, 0], [1, 2, 3])).crossings.map((each) => each.length)).toEqual(Array(12).fill(2));
});

test("a panel is a sheet, plate or slab with air all round", () => {
  const panelsOf = (polygons: Polygon[]) =>
    edgesOf([ground(), ...polygons]).panels.map(({ areaSquareMetres, widthMetres, thicknessMetres, wedges }) =>
      [areaSquareMetres, widthMetres, thicknessMetres, wedges.length].map((value) => Number(value.toFixed(2))),
    );
  expect(panelsOf(cutUp([rectangle("panel", [0, 0, 3], [2, 0, 0], [0, 1, 0])]))).toEqual([[2, 1.33, 0, 4]]);
  expect(panelsOf(block("panel", [0, 0, 3], [2, 1, 0.02]))).toEqual([[2, 1.33, 0.02, 4]]);
  expect(panelsOf(block("panel", [0, 0, 3], [2, 1, 0.15]))).toEqual([[2, 1.33, 0.15, 12]]);
  expect(panelsOf(block("cube", [0, 0, 3], [1, 1, 1]))).toEqual([]);
  expect(panelsOf([screen])).toEqual([]);
});
