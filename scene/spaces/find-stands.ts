import { clamp } from "../../base/clamp.ts";
import { advance, type Vector3 } from "../../base/vector.ts";
import { planeNormal, triangleAreas } from "../../geometry/mesh/measure.ts";
import { drawByWeight, pointOnTriangle } from "../../geometry/mesh/sample.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { type Column, columnsOver, pointInColumn } from "../../tracing/probes/columns.ts";
import { levelViews, VIEW_COUNT } from "../../tracing/probes/outdoors.ts";

/** A place where somebody could stand. */
export interface Stand extends Column {
  point: Vector3;
  /** To the nearest wall. */
  clearanceMetres: number;
  /** From wall to wall, the narrowest way. */
  widthMetres: number;
  /** Of the level directions, those that meet nothing. */
  openShare: number;
}

/** Less than this is a cupboard, a beam, a wall or a ceiling void. */
export const STANDING_METRES = { height: 1.9, width: 1 };
const POINT_HEIGHT_METRES = 1.5;
const LINES = { least: 512, most: 8192, perTriangle: 4 };

/** The places to stand at, the clearest first. In a model too small for people, the roomiest that it has. */
export function findStands(prepared: PreparedRoom): Stand[] {
  const columns = columnsOver(prepared, lineStarts(prepared));
  const stands = standsIn(
    prepared,
    columns.filter(({ heightMetres }) => heightMetres >= STANDING_METRES.height),
  );
  const roomy = stands.filter(({ widthMetres }) => widthMetres >= STANDING_METRES.width);
  // The top of a closed box is no ground. A model with ground has places under the sky at its lowest level too.
  const lowMetres = (prepared.room.bounds.min[2] + prepared.room.bounds.max[2]) / 2 + 0.01;
  const hasPlace = roomy.some(({ heightMetres, foot }) => heightMetres < Infinity || foot[2] <= lowMetres);
  return (hasPlace ? roomy : standsIn(prepared, columns)).sort(clearestFirst);
}

function clearestFirst(a: Stand, b: Stand): number {
  const clearance = (stand: Stand): number =>
    Math.min(stand.clearanceMetres, stand.heightMetres, 1e6) * (1 - stand.openShare) ** 4;
  return clearance(b) - clearance(a);
}

/** Lines through the floors and beside the walls. Weighing by the root of the area finds a room on a wide site. */
function lineStarts({ room }: PreparedRoom): Vector3[] {
  const areas = triangleAreas(room);
  const count = clamp(LINES.perTriangle * areas.length, LINES.least, LINES.most);
  return drawByWeight([...areas.keys()], (triangle) => Math.sqrt(areas[triangle]), count).map((triangle, line) => {
    const offsetMetres = (line % 2 ? 1 : -1) * Math.min(STANDING_METRES.width, Math.sqrt(areas[triangle]) / 2);
    const normal = planeNormal(room.planes, room.planeOfTriangle[triangle]);
    const [x, y] = advance(pointOnTriangle(room, triangle, line), normal, offsetMetres);
    return [x, y, room.bounds.min[2] - 1];
  });
}

export function standsIn(prepared: PreparedRoom, columns: readonly Column[]): Stand[] {
  const points = columns.map((column) => pointInColumn(column, POINT_HEIGHT_METRES));
  return levelViews(prepared, points, VIEW_COUNT).map((view, index) => {
    let [clearanceMetres, widthMetres, openCount] = [Infinity, Infinity, 0];
    for (let turn = 0; turn < VIEW_COUNT; turn++) {
      clearanceMetres = Math.min(clearanceMetres, view[turn]);
      widthMetres = Math.min(widthMetres, view[turn] + view[(turn + VIEW_COUNT / 2) % VIEW_COUNT]);
      openCount += Number(view[turn] === Infinity);
    }
    const { foot, surface, heightMetres } = columns[index];
    return {
      foot,
      surface,
      heightMetres,
      point: points[index],
      clearanceMetres,
      widthMetres,
      openShare: openCount / VIEW_COUNT,
    };
  });
}

export function isUnderSky({ heightMetres, openShare }: Stand): boolean {
  return heightMetres === Infinity && openShare > 1 / VIEW_COUNT;
}
