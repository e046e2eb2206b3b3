import { advance, type Vector3 } from "../../base/vector.ts";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import { boxHolds, type UprightBox } from "../../geometry/air-space/upright-box.ts";
import { planeNormal, triangleAreas } from "../../geometry/mesh/measure.ts";
import { drawByWeight, pointOnTriangle } from "../../geometry/mesh/sample.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { type AirSample, areInAir, boxAroundAir } from "../../tracing/probes/air.ts";
import {
  type Column,
  columnsOfAir,
  columnsOver,
  levelViews,
  pointInColumn,
  topOfWalls,
} from "../../tracing/probes/columns.ts";
import { exploreAir } from "../../tracing/probes/explore.ts";
import { isInside } from "../../tracing/probes/locate.ts";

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

/** Enclosed air in which somebody could stand. */
export interface Body {
  inside: Vector3;
  air: AirSample;
  box: UprightBox;
  /** Good to a few per cent. */
  volumeCubicMetres: number;
  isRoofless: boolean;
}

/** Less than this is a cupboard, a beam, a wall or a ceiling void. */
const STANDING_METRES = { height: 1.9, width: 1 };
const POINT_HEIGHT_METRES = 1.5;
const LINES = { least: 512, most: 8192, perTriangle: 4 };
const VIEW_COUNT = 8;
const WALK = { rayCount: 96, segmentCount: 12 };
const VOLUME_LINE_COUNT = 400;
const MAX_BODIES = 5000;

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
  const count = Math.min(LINES.most, Math.max(LINES.least, LINES.perTriangle * areas.length));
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

/** Takes the clearest place that is left, finds its air, strikes out the places in that air, and so on. */
export function* findBodies(prepared: PreparedRoom, stands: readonly Stand[]): Generator<Body> {
  const left = new Set(stands.filter((stand) => !isUnderSky(stand) && stand.openShare <= 0.5));
  const insides: Vector3[] = [];
  const isOneShell = closedShellVolume(prepared.room) !== undefined;
  for (const stand of left) {
    if (insides.length === MAX_BODIES) return;
    if (!isInside(prepared, stand.point)) continue;
    const lidMetres = stand.heightMetres === Infinity ? topOfWalls(prepared, stand.point) : undefined;
    // A gully between roofs is walled only to the shoulder.
    if (lidMetres !== undefined && lidMetres - stand.foot[2] < STANDING_METRES.height && insides.length > 0) continue;
    const air = exploreAir(prepared, [stand.point], { ...WALK, lidMetres });
    const box = boxAroundAir(air, 0.02);
    const inAir = <Item>(items: Iterable<Item>, pointOf: (item: Item) => Vector3): Item[] => {
      const near = [...items].filter((item) => isNear(box, pointOf(item)));
      const isIn = areInAir(
        prepared,
        air,
        near.map((item) => [pointOf(item)]),
      );
      return near.filter((_, index) => isIn[index]);
    };
    for (const other of inAir(left, ({ point }) => point)) left.delete(other);
    // A far corner of a body that is known already.
    if (inAir(insides, (point) => point).length > 0) continue;
    const measured: UprightBox = { ...box, max: [box.max[0], box.max[1], Math.min(box.max[2], lidMetres ?? Infinity)] };
    const { columns, volumeCubicMetres } = columnsOfAir(prepared, air, measured, VOLUME_LINE_COUNT);
    const isRoofless = columns.filter(({ heightMetres }) => heightMetres === Infinity).length > columns.length / 2;
    // From an alley, the walls seem to stand all round, but its air goes on into the street.
    if (isRoofless && standsIn(prepared, columns).filter(isUnderSky).length > columns.length / 4) continue;
    // A slit that is tall and long, but holds next to no air.
    if (insides.length > 0 && volumeCubicMetres < STANDING_METRES.height * STANDING_METRES.width ** 2) continue;
    insides.push(stand.point);
    yield { inside: stand.point, air, box, volumeCubicMetres, isRoofless };
    if (isOneShell && !isRoofless) return;
  }
}

function isNear(box: UprightBox, point: Vector3): boolean {
  return point[2] >= box.min[2] && point[2] <= box.max[2] && boxHolds(box, point);
}
