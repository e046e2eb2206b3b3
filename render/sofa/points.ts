import type { Dataset, File } from "h5wasm";
import { cross, length, normalise, scale, type Vector3, vectorAt } from "../../base/vector.ts";
import { directionAt, directionOf, FRONT, listenerUp, UP } from "../layouts/listener-frame.ts";
import { damaged, nameOf, numbersOf, textOf, variable } from "./variables.ts";

type Owner = "Listener" | "Source";

/** Where the listener or the source is in each of `count` measurements, and its axes there. */
export function framesOf(
  file: File,
  owner: Owner,
  count: number,
): Record<"position" | "front" | "left" | "up", Vector3>[] {
  const optional = (name: string, fallback: Vector3): Vector3[] =>
    file.keys().includes(name) ? pointsOf(variable(file, name), count, "cartesian") : Array(count).fill(fallback);
  const [views, ups] = [optional(`${owner}View`, FRONT), upsOf(file, owner, count)];
  return optional(`${owner}Position`, [0, 0, 0]).map((position, index) => {
    const front = directionOf(views[index]);
    const sideways = cross(ups[index], front);
    const left = length(sideways) > 1e-6 ? normalise(sideways) : cross(listenerUp(front), front);
    return { position, front, left, up: cross(front, left) };
  });
}

/** The upward vector is in the coordinates of the view, but many files leave it at the Cartesian default, 0, 0, 1. */
function upsOf(file: File, owner: Owner, count: number): Vector3[] {
  const data = file.keys().includes(`${owner}Up`) ? variable(file, `${owner}Up`) : undefined;
  if (!data || numbersOf(data).every((value, index) => value === UP[index % 3])) return Array(count).fill(UP);
  const viewType = file.keys().includes(`${owner}View`) ? textOf(variable(file, `${owner}View`), "Type") : "";
  return pointsOf(data, count, viewType || "cartesian");
}

/** One point for each of `count` measurements, from a variable that has that many or one for all. */
export function pointsOf(data: Dataset, count: number, defaultType: string): Vector3[] {
  const values = numbersOf(data);
  if (values.length !== 3 && values.length !== 3 * count)
    throw damaged(`${nameOf(data)} does not have ${count} points`);
  const isSpherical = (textOf(data, "Type") || defaultType).toLowerCase() === "spherical";
  const toDegrees = /^rad/i.test(textOf(data, "Units")) ? 180 / Math.PI : 1;
  return Array.from({ length: count }, (_, index) => {
    const point = vectorAt(values, index % (values.length / 3));
    return isSpherical ? scale(directionAt(point[0] * toDegrees, point[1] * toDegrees), point[2] || 1) : point;
  });
}
