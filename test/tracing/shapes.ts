import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import { mapBands } from "../../acoustics/bands.ts";
import { seededRandom } from "../../base/random.ts";
import type { Vector3 } from "../../base/vector.ts";
import { roomFromPolygons } from "../../geometry/build-room.ts";
import type { TraceJob } from "../../tracing/job.ts";
import { type PreparedRoom, prepareRoom } from "../../tracing/prepare.ts";

export interface Polygon {
  surface: string;
  vertices: Vector3[];
}

/** A floor plan raised to a height: `floor`, `ceiling`, and `wall0` onwards. */
export function prism(plan: number[][], height: number): Polygon[] {
  const at = ([x, y]: number[], z: number): Vector3 => [x, y, z];
  return [
    { surface: "floor", vertices: plan.map((corner) => at(corner, 0)) },
    { surface: "ceiling", vertices: plan.map((corner) => at(corner, height)) },
    ...plan.map((corner, index) => {
      const next = plan[(index + 1) % plan.length];
      return { surface: `wall${index}`, vertices: [at(corner, 0), at(next, 0), at(next, height), at(corner, height)] };
    }),
  ];
}

// biome-ignore format: a corner to a pair
export const box = (x: number, y: number, z: number) => prism([[0, 0], [x, 0], [x, y], [0, y]], z);

// biome-ignore format: a corner to a pair
export const lShape = () => prism([[0, 0], [12, 0], [12, 4.5], [5, 4.5], [5, 10], [0, 10]], 3.5);

/** A box of about `triangleCount` triangles, whose grid points, but for those on its edges, stand in or out at random. */
export function reliefBox(size: Vector3, triangleCount: number, reliefMetres: number): Polygon[] {
  const cells = Math.round(Math.sqrt(triangleCount / 12));
  const random = seededRandom(cells);
  return [0, 1, 2, 3, 4, 5].flatMap((side) => {
    const axis = side >> 1;
    const grid = Array.from({ length: cells + 1 }, (_, row) =>
      Array.from({ length: cells + 1 }, (_, column): Vector3 => {
        const point: [number, number, number] = [0, 0, 0];
        const relief = row % cells && column % cells ? (2 * random() - 1) * reliefMetres : 0;
        point[axis] = (side & 1) * size[axis] + relief;
        point[(axis + 1) % 3] = (row / cells) * size[(axis + 1) % 3];
        point[(axis + 2) % 3] = (column / cells) * size[(axis + 2) % 3];
        return point;
      }),
    );
    return Array.from({ length: cells * cells }, (_, cell) => [Math.floor(cell / cells), cell % cells]).flatMap(
      ([row, column]) => [
        { surface: "walls", vertices: [grid[row][column], grid[row + 1][column], grid[row + 1][column + 1]] },
        { surface: "walls", vertices: [grid[row][column], grid[row + 1][column + 1], grid[row][column + 1]] },
      ],
    );
  });
}

/** Turned about two axes, and moved a kilometre. */
export function farAway([x, y, z]: Vector3): Vector3 {
  const [u, v] = [x * Math.cos(0.6) - y * Math.sin(0.6), x * Math.sin(0.6) + y * Math.cos(0.6)];
  return [u + 800, v * Math.cos(0.3) - z * Math.sin(0.3) - 600, v * Math.sin(0.3) + z * Math.cos(0.3) + 50];
}

export const moved = (polygons: Polygon[], move: (point: Vector3) => Vector3) =>
  polygons.map(({ surface, vertices }) => ({ surface, vertices: vertices.map(move) }));

export const prepare = (polygons: Polygon[]) => prepareRoom(roomFromPolygons(polygons));

export const material = (absorption: number, scattering: number) => ({
  absorption: mapBands(() => absorption),
  scattering: mapBands(() => scattering),
});

/** A job in still, lossless air, with one material everywhere. */
export function plainJob(
  { room }: PreparedRoom,
  everywhere: ReturnType<typeof material>,
  sourcePosition: Vector3,
  receiverPositions: Vector3[],
  rest: Partial<TraceJob> = {},
): TraceJob {
  const materials = room.surfaceNames.map(() => everywhere);
  const settings = { air: LOSSLESS_AIR, rays: 8000, specularOrder: 3, maxSeconds: 10, seed: 1 };
  return { materials, sourcePosition, receiverPositions, ...settings, ...rest };
}

export function toObj(polygons: Polygon[]) {
  const numbers = new Map<string, number>();
  const numberOf = (vertex: Vector3) => {
    const line = `v ${vertex.map((value) => value.toFixed(6)).join(" ")}`;
    return numbers.get(line) ?? numbers.set(line, numbers.size + 1).size;
  };
  const faces = polygons.flatMap(({ surface, vertices }, index) => [
    ...(surface === polygons[index - 1]?.surface ? [] : [`usemtl ${surface}`]),
    `f ${vertices.map(numberOf).join(" ")}`,
  ]);
  return `${[...numbers.keys(), ...faces].join("\n")}\n`;
}
