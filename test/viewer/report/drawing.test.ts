import { expect, it } from "vitest";
import { seededRandom } from "../../../base/random.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { roomFromPolygons } from "../../../geometry/build-room.ts";
import { drawCut } from "../../../viewer/report/drawing/cut-view.ts";
import { Raster } from "../../../viewer/report/drawing/raster.ts";
import { toHtml } from "../../../viewer/shared/markup.ts";
import { drawnEdges } from "../../../viewer/shared/room-edges.ts";
import { lShape, type Polygon, reliefBox } from "../../tracing/shapes.ts";

/** ∮ x dy round a path of horizontal and vertical steps. Holes run the other way, and so count against it. */
function areaOf(path: string) {
  let [x, area] = [0, 0];
  for (const [, command, number] of path.matchAll(/([Mhv])(-?\d+)/g)) {
    if (command === "v") area += x * Number(number);
    else x = Number(number) + (command === "h" ? x : 0);
  }
  return area;
}

function lengthOf(path: string) {
  const lines = [...path.matchAll(/M(\S+) (\S+?)L(\S+) ([^M]+)/g)].map((line) => line.slice(1).map(Number));
  return lines.reduce((total, [x1, y1, x2, y2]) => total + Math.hypot(x2 - x1, y2 - y1), 0);
}

/** A plan cut at 2 m. At 10 pixels a metre, its paths have 20 units a metre. The floor is #000001. */
function planOf(polygons: Polygon[]) {
  const room = roomFromPolygons(polygons);
  const mesh = { ...room, version: 1 as const, airSides: new Uint8Array(room.surfaceOfTriangle.length).fill(3) };
  const colours = room.surfaceNames.map((name) => (name === "floor" ? "#000001" : "#000002"));
  const toPage = ([x, y]: Vector3) => [10 * x, 10 * y] as const;
  const view = {
    size: { width: 130, height: 110 },
    sight: [0, 0, -1] as const,
    cutThrough: [0, 0, 2] as const,
    toPage,
    pixelsPerMetre: 10,
  };
  const drawing = drawCut(mesh, drawnEdges(mesh), colours, view);
  const paths = drawing.children.flatMap((child) => (typeof child === "string" ? [] : [child.attributes]));
  const [lines, cut] = paths.slice(-2).map(({ d }) => String(d));
  return { drawing, lines, cut, fill: (colour: string) => String(paths.find(({ fill }) => fill === colour)?.d) };
}

const slab = (surface: string, [left, right]: number[], [near, far]: number[], z: number): Polygon => ({
  surface,
  vertices: [
    [left, near, z],
    [right, near, z],
    [right, far, z],
    [left, far, z],
  ],
});

it("outlines exactly the pixels of each group, holes and touching corners included", () => {
  const random = seededRandom(1);
  const raster = new Raster(40, 30);
  raster.triangles.set(raster.triangles.map(() => Math.floor(4 * random()) - 1));
  const areas = [...raster.outlines((triangle) => triangle)].sort().map(([, path]) => areaOf(path));
  expect(areas).toEqual([0, 1, 2].map((group) => raster.triangles.filter((each) => each === group).length));
});

it("cuts an L-shaped room along its perimeter, and shows its floor and not its ceiling", () => {
  const { cut, fill } = planOf(lShape());
  expect(lengthOf(cut) / 20).toBeCloseTo(44, 1);
  expect(areaOf(fill("#000001")) / 20 ** 2).toBeCloseTo(12 * 4.5 + 5 * 5.5, 5);
});

it("hides what lies under a table", () => {
  const table = [...lShape(), slab("table", [1, 4], [1, 3], 1)];
  const [without, withRug] = [planOf(table), planOf([...table, slab("rug", [2, 3], [1.5, 2.5], 0.1)])];
  expect(areaOf(withRug.fill("#000002")) / 20 ** 2).toBeCloseTo(3 * 2, 5);
  expect(withRug.lines).toBe(without.lines);
  expect(lengthOf(without.lines) - lengthOf(planOf(lShape()).lines)).toBeCloseTo(20 * 10, 0);
});

it("draws a rough model of 10,000 triangles in under 150 kB", () => {
  expect(toHtml(planOf(reliefBox([12, 10, 4], 10_000, 0.2)).drawing).length).toBeLessThan(150_000);
});
