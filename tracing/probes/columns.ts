import { advance, type Vector3, vectorAt } from "../../base/vector.ts";
import type { UprightBox } from "../../geometry/air-space/upright-box.ts";
import { sizeOf } from "../../geometry/mesh/measure.ts";
import { pointInSquare } from "../../geometry/mesh/sample.ts";
import { invert, transformPoint } from "../../geometry/mesh/transform.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { type AirSample, areInAir } from "./air.ts";
import { levelViews } from "./outdoors.ts";

/** The stretch of an upright line from one face to the next above it. */
export interface Column {
  foot: Vector3;
  /** The surface that it stands on. */
  surface: number;
  /** Infinity under the sky. */
  heightMetres: number;
}

const MAX_CROSSINGS = 400;
/** Faces that are nearer than this lie on each other. */
const LEAST_HEIGHT_METRES = 0.01;

/** The columns on the lines that rise from `starts`, with their feet below `topMetres`. */
export function columnsOver(prepared: PreparedRoom, starts: readonly Vector3[], topMetres = Infinity): Column[] {
  const lines = new RayList(prepared, starts.length);
  for (const [line, start] of starts.entries()) lines.aim(line, start, [0, 0, 1]);
  lines.cast();
  const columns: Column[] = [];
  let rising = [...starts.keys()];
  for (let crossing = 0; crossing < MAX_CROSSINGS && rising.length > 0; crossing++) {
    lines.moveToHits();
    rising = rising.filter((line) => !lines.isLost(line) && lines.origins[3 * line + 2] < topMetres);
    const surfaces = lines.surfaces.slice();
    lines.cast();
    for (const line of rising) {
      const heightMetres = lines.distancesMetres[line];
      if (heightMetres < LEAST_HEIGHT_METRES) continue;
      columns.push({ foot: vectorAt(lines.origins, line), surface: surfaces[line], heightMetres });
    }
  }
  return columns;
}

/** A point of a column at that height, or lower if there is little headroom. */
export function pointInColumn({ foot, heightMetres }: Column, wantedMetres: number): Vector3 {
  return advance(foot, [0, 0, 1], Math.min(wantedMetres, 0.6 * heightMetres));
}

/** The columns of a body of air on `lineCount` lines that are spread over its box, and the volume that they imply. */
export function columnsOfAir(
  prepared: PreparedRoom,
  air: AirSample,
  box: UprightBox,
  lineCount: number,
): { columns: Column[]; volumeCubicMetres: number } {
  const [width, depth] = sizeOf(box);
  const toRoom = invert(box.toBox);
  const starts = Array.from({ length: lineCount }, (_, line) => {
    const [u, v] = pointInSquare(line);
    return transformPoint(toRoom, [box.min[0] + u * width, box.min[1] + v * depth, box.min[2] - LEAST_HEIGHT_METRES]);
  });
  const heightInBox = ({ foot, heightMetres }: Column): number => Math.min(heightMetres, box.max[2] - foot[2]);
  const all = columnsOver(prepared, starts, box.max[2] - LEAST_HEIGHT_METRES);
  const isIn = areInAir(
    prepared,
    air,
    all.map((column) => [pointInColumn(column, heightInBox(column) / 2)]),
  );
  const columns = all.filter((_, index) => isIn[index]);
  const totalMetres = columns.reduce((total, column) => total + heightInBox(column), 0);
  return { columns, volumeCubicMetres: (totalMetres * width * depth) / lineCount };
}

/** Doorways and windows may take the rest. */
const LEAST_WALLED_SHARE = 0.85;

/** Whether walls stand all round a point, at its own height. */
export function isWalledIn(prepared: PreparedRoom, point: Vector3): boolean {
  const [view] = levelViews(prepared, [point], 64);
  return view.filter(Number.isFinite).length >= LEAST_WALLED_SHARE * view.length;
}

/** Whether a point has walls all round it, and mostly sky above. */
export function isRoofless(prepared: PreparedRoom, point: Vector3): boolean {
  const rays = RayList.allRound(prepared, [point], 256).cast();
  const steep = [...rays.distancesMetres.keys()].filter((ray) => rays.directions[3 * ray + 2] > 0.85);
  return steep.filter((ray) => rays.isLost(ray)).length > steep.length / 2 && isWalledIn(prepared, point);
}

/** By bisection. Rays that went higher would come back off the neighbours, and join the room to the street. */
export function topOfWalls(prepared: PreparedRoom, [x, y, z]: Vector3): number {
  let [low, high] = [z, prepared.room.bounds.max[2]];
  for (let step = 0; step < 12; step++) {
    const middle = (low + high) / 2;
    if (isWalledIn(prepared, [x, y, middle])) low = middle;
    else high = middle;
  }
  return high;
}
