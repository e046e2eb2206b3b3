import { add, scale, type Vector3 } from "../../../base/vector.ts";
import { exactPathFinder } from "../../../tracing/exact-paths.ts";
import type { TraceJob } from "../../../tracing/job.ts";
import { box, material, moved, type Polygon, plainJob, prepare } from "../shapes.ts";
import type { Cylindrical } from "./oracle.ts";

export function rectangle(surface: string, corner: Vector3, u: Vector3, v: Vector3): Polygon {
  return { surface, vertices: [corner, add(corner, u), add(add(corner, u), v), add(corner, v)] };
}

export const block = (surface: string, corner: Vector3, size: Vector3) =>
  moved(box(...size), (point) => add(point, corner)).map(({ vertices }) => ({ surface, vertices }));

export const ground = (metres = 100) =>
  rectangle("floor", [-metres, -metres, 0], [2 * metres, 0, 0], [0, 2 * metres, 0]);

/** Its edge is the z axis, and its first face lies along x. */
export function wedge(airRadians: number) {
  const angles = airRadians === 2 * Math.PI ? [0] : [0, airRadians];
  return angles.map((radians, face) =>
    rectangle(`face${face}`, [0, 0, -200], [0, 0, 400], cartesian([200, radians, 0])),
  );
}

export const cartesian = ([radius, radians, z]: Cylindrical): Vector3 => [
  radius * Math.cos(radians),
  radius * Math.sin(radians),
  z,
];

/** Cuts each four-sided face into a grid of its own fineness, so that neighbours meet in T-junctions. */
export function cutUp(polygons: Polygon[]) {
  return polygons.flatMap(({ surface, vertices: [a, b, c, d] }, index) => {
    const count = 2 + (index % 3);
    const mix = (from: Vector3, to: Vector3, step: number) =>
      add(scale(from, 1 - step / count), scale(to, step / count));
    const at = (u: number, v: number) => mix(mix(a, b, u), mix(d, c, u), v);
    return Array.from({ length: count * count }, (_, cell): Polygon => {
      const [u, v] = [cell % count, Math.floor(cell / count)];
      const vertices = [at(u, v), at(u + 1, v), at(u + 1, v + 1), at(u, v + 1)];
      return { surface, vertices: cell % 2 ? vertices : vertices.toReversed() };
    });
  });
}

/** The exact paths from a source to any point, among rigid faces unless `rest` says otherwise. */
export function pathsAmong(polygons: Polygon[], source: Vector3, rest: Partial<TraceJob> = {}) {
  const prepared = prepare(polygons);
  return exactPathFinder(prepared, plainJob(prepared, material(0, 0), source, [], { diffraction: true, ...rest }));
}
