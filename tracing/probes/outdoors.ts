import type { Vector3 } from "../../base/vector.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";

export const VIEW_COUNT = 8;

/** How far each point sees along `count` level directions that go once round it. */
export function levelViews(prepared: PreparedRoom, points: readonly Vector3[], count: number): Float64Array[] {
  const rays = new RayList(prepared, count * points.length);
  for (let turn = 0; turn < count; turn++) {
    // The offset keeps rays from running along walls that follow the axes.
    const angle = (2 * Math.PI * turn) / count + 0.03;
    const direction: Vector3 = [Math.cos(angle), Math.sin(angle), 0];
    for (const [index, point] of points.entries()) rays.aim(count * index + turn, point, direction);
  }
  const { distancesMetres } = rays.cast();
  return points.map((_, index) => distancesMetres.subarray(count * index, count * (index + 1)));
}

/** Of the directions of a view, those that meet nothing. */
export function openShareOf(view: Float64Array): number {
  return view.reduce((count, metres) => count + Number(metres === Infinity), 0) / view.length;
}

/** For each point, whether it has the sky above it and the horizon in more than one direction. */
export function areOutdoors(prepared: PreparedRoom, points: readonly Vector3[]): boolean[] {
  const upwards = new RayList(prepared, points.length);
  for (const [ray, point] of points.entries()) upwards.aim(ray, point, [0, 0, 1]);
  upwards.cast();
  const uncovered = points.filter((_, ray) => upwards.isLost(ray));
  const views = uncovered.length > 0 ? levelViews(prepared, uncovered, VIEW_COUNT) : [];
  let next = 0;
  return points.map((_, ray) => upwards.isLost(ray) && openShareOf(views[next++]) > 1 / VIEW_COUNT);
}
