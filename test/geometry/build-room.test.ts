import { describe, expect, test } from "vitest";
import { InputError } from "../../base/input-error.ts";
import { seededRandom } from "../../base/random.ts";
import { add, dot, scale, type Vector3, vectorAt } from "../../base/vector.ts";
import { roomFromPolygons } from "../../geometry/build-room.ts";
import { planeNormal } from "../../geometry/mesh/measure.ts";
import type { Room } from "../../geometry/room.ts";
import { box, farAway, lShape, moved, type Polygon, reliefBox } from "../tracing/shapes.ts";
import { areas } from "./reading.ts";

const flat = (surface: string, ...xy: number[]): Polygon => ({
  surface,
  vertices: Array.from({ length: xy.length / 2 }, (_, at): Vector3 => [xy[2 * at], xy[2 * at + 1], 0]),
});

describe("repair", () => {
  test("a concave face keeps its area, whichever corner comes first and however it is turned", () => {
    const { vertices } = lShape()[0];
    for (const first of vertices.keys()) {
      const polygon = { surface: "floor", vertices: [...vertices.slice(first), ...vertices.slice(0, first)] };
      expect(areas(roomFromPolygons(moved([polygon], farAway)))).toEqual({ floor: 12 * 4.5 + 5 * 5.5 });
    }
  });

  test("a hole joined to the outline by a slit stays open", () => {
    const frame = flat("frame", 0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1);
    expect(areas(roomFromPolygons([frame]))).toEqual({ frame: 12 });
  });

  test("corners that nearly meet are welded, wherever they lie", () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 200; trial++) {
      const shift: Vector3 = [random(), random(), random()];
      const shaken = (point: Vector3) => add(add(point, shift), scale([random(), random(), random()], 9e-5));
      expect(roomFromPolygons(moved(box(10, 6, 4), shaken)).positions).toHaveLength(3 * 8);
    }
  });

  test("faces with no area go, and so do their surfaces and vertices", () => {
    const room = roomFromPolygons([
      flat("line", 0, 0, 20, 0, 40, 0),
      flat("point", 1, 1, 1, 1, 1, 1),
      ...box(10, 6, 4),
    ]);
    expect(room.surfaceNames).toEqual(box(10, 6, 4).map((polygon) => polygon.surface));
    expect(room.bounds.max).toEqual([10, 6, 4]);
  });

  test("a face drawn again from behind is dropped, and its painted side names it", () => {
    const backs = lShape().map(({ vertices }) => ({ surface: "BackColor", vertices: vertices.toReversed() }));
    const room = roomFromPolygons([...backs, ...lShape()]);
    expect(areas(room)).toEqual(areas(roomFromPolygons(lShape())));
    expect(room.warnings).toEqual(["Dropped 20 duplicate triangles."]);
  });

  test("two painted surfaces in one place are named in the warning", () => {
    const room = roomFromPolygons([flat("oak", 0, 0, 1, 0, 0, 1), flat("carpet", 0, 1, 1, 0, 0, 0)]);
    expect(room.warnings[0]).toContain('"oak" is over "carpet"');
  });

  test("a model read in too small a unit keeps its shape", () => {
    const room = roomFromPolygons(moved(reliefBox([10, 6, 4], 1200, 0.05), (point) => scale(point, 1e-4)));
    expect(room.triangles).toHaveLength(3 * 1200);
  });

  test.each([Number.NaN, Infinity, 1e200])("a coordinate of %d is refused", (bad) => {
    expect(() => roomFromPolygons([flat("a", 0, 0, 1, 0, 0, bad)])).toThrow(InputError);
  });
});

function worstStray(room: Room) {
  return (
    room.triangles.reduce((worst, vertex, corner) => {
      const plane = room.planeOfTriangle[Math.floor(corner / 3)];
      const height =
        dot(planeNormal(room.planes, plane), vectorAt(room.positions, vertex)) - room.planes[4 * plane + 3];
      return Math.max(worst, Math.abs(height) * 1e6);
    }, 0) / 1e6
  );
}

describe("planes", () => {
  const roundings = {
    "not at all": (value: number) => value,
    "to 5 decimals": (value: number) => Number(value.toFixed(5)),
    "to 4 decimals": (value: number) => Number(value.toFixed(4)),
    "to single precision": Math.fround,
  };
  const turnAndRound = (polygons: Polygon[], round: (value: number) => number) =>
    roomFromPolygons(moved(polygons, (point) => farAway(point).map(round) as unknown as Vector3));

  test.each(Object.entries(roundings))("a finely divided, turned box has six when rounded %s", (_, round) => {
    const room = turnAndRound(reliefBox([40, 20, 3], 6000, 0), round);
    expect(room.planes).toHaveLength(4 * 6);
    expect(worstStray(room)).toBeLessThan(1.5e-4);
  });

  test.each(Object.entries(roundings))("tiles that do not touch share one when rounded %s", (_, round) => {
    const tiles = Array.from({ length: 400 }, (_, tile) => {
      const [x, y] = [2 * (tile % 20), 2 * Math.floor(tile / 20)];
      return flat(`tile ${tile % 3}`, x, y, x + 0.6, y, x + 0.6, y + 0.6, x, y + 0.6);
    });
    expect(turnAndRound(tiles, round).planes).toHaveLength(4);
  });

  test("slivers join the plane of their face", () => {
    const slivers = Array.from({ length: 500 }, (_, at) => flat("floor", 0, 0, 20, at / 100, 20, (at + 1) / 100));
    expect(turnAndRound(slivers, roundings["to 4 decimals"]).planes).toHaveLength(4);
  });

  test("a gently curved vault is not chained into one", () => {
    const radius = 200;
    const rib = (at: number, y: number): Vector3 => [radius * Math.sin(at / 4000), y, radius * Math.cos(at / 4000)];
    const strips = Array.from({ length: 400 }, (_, at) => [rib(at, 0), rib(at + 1, 0), rib(at + 1, 5), rib(at, 5)]);
    expect(
      worstStray(roomFromPolygons(strips.map((vertices) => ({ surface: "vault", vertices })))),
    ).toBeLessThanOrEqual(5e-4);
  });

  test("parallel faces a millimetre apart stay apart", () => {
    const sheet = [flat("a", 0, 0, 5, 0, 5, 5, 0, 5)];
    expect(roomFromPolygons([...sheet, ...moved(sheet, (point) => add(point, [6, 0, 0.001]))]).planes).toHaveLength(8);
  });

  test("500 km from the origin nothing is lost", () => {
    const room = roomFromPolygons(moved(lShape(), (point) => add(farAway(point), [5e5, 5e5, 0])));
    expect(room.planes).toHaveLength(4 * 8);
    expect(worstStray(room)).toBeLessThan(1e-8);
    expect(areas(room)).toEqual(areas(roomFromPolygons(lShape())));
  });
});
