import { InputError } from "../../base/input-error.ts";
import { readTable, type TableRow, type TableSource } from "../../base/tables/read-table.ts";
import { length, type Vector3 } from "../../base/vector.ts";
import { directionAt } from "../../render/layouts/listener-frame.ts";
import type { Waypoint } from "../../render/moving/pose.ts";
import { SCENE_LIMITS } from "../limits.ts";

const AXES = ["x", "y", "z"] as const;

const ALIASES = {
  time: ["time_s", "seconds", "t"],
  ...Object.fromEntries(AXES.map((axis) => [axis, [`${axis}_m`, `position_${axis}`, `position_${axis}_m`]])),
  ...Object.fromEntries(AXES.map((axis) => [`facing_${axis}`, [`f${axis}`, `facing${axis}`, `aim_${axis}`]])),
  azimuth: ["azimuth_deg", "azimuth_degrees", "yaw"],
  elevation: ["elevation_deg", "elevation_degrees", "pitch"],
};

/** A table of times and places, with a facing as a vector or as angles wherever a row has one. */
export function readWaypoints(
  source: TableSource,
  fileName: string,
): { waypoints: Waypoint[]; places: string[]; warnings: string[] } {
  const table = readTable(source, fileName, { requiredColumns: ["time", ...AXES], aliases: ALIASES });
  const { rows } = table;
  if (rows.length === 0) throw new InputError(`${fileName}: the path has no rows. Add a time and a place.`);
  if (rows.length > SCENE_LIMITS.waypoints) {
    throw new InputError(
      `${fileName}: the path has ${rows.length} rows, over the limit of ${SCENE_LIMITS.waypoints}. Keep fewer of them.`,
    );
  }
  const waypoints = rows.map((row): Waypoint => {
    const facing = facingIn(row);
    return { time: timeIn(row), position: vectorIn(row, ""), ...(facing && { facing }) };
  });
  return { waypoints, places: rows.map(({ place }) => place), warnings: table.unusedWarnings() };
}

function timeIn(row: TableRow): number {
  const time = row.number("time");
  if (time >= 0 && time <= SCENE_LIMITS.pathSeconds) return time;
  throw new InputError(`${row.place}: time is ${time}. Give it in seconds, from 0 to ${SCENE_LIMITS.pathSeconds}.`);
}

function vectorIn(row: TableRow, prefix: string): Vector3 {
  return [row.number(`${prefix}x`), row.number(`${prefix}y`), row.number(`${prefix}z`)];
}

function facingIn(row: TableRow): Vector3 | undefined {
  const azimuth = row.optionalNumber("azimuth");
  const [x, y] = [row.optionalNumber("facing_x"), row.optionalNumber("facing_y")];
  if (x === undefined && y === undefined) {
    return azimuth === undefined ? undefined : directionAt(azimuth, row.optionalNumber("elevation") ?? 0);
  }
  if (azimuth !== undefined) throw new InputError(`${row.place}: it has both a facing and an azimuth. Give one.`);
  const facing: Vector3 = [row.number("facing_x"), row.number("facing_y"), row.optionalNumber("facing_z") ?? 0];
  if (length(facing) > 1e-9) return facing;
  throw new InputError(`${row.place}: the facing has no length. Give a direction, such as 1, 0, 0.`);
}
