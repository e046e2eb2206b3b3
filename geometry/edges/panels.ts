import { sum } from "../../base/statistics.ts";
import { add, advance, cross, distance, dot, length, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { BoxTree } from "../mesh/box-tree.ts";
import type { WedgeFace } from "./faces.ts";
import { MEET_METRES, PLATE_METRES } from "./join.ts";
import { endOf, metresAlong, pointOn, treeOfWedges, type Wedge } from "./wedge.ts";

/** A wider panel is many wavelengths across in every band. */
const WIDEST_METRES = 16;
/** A slab counts as a panel up to this share of its width in thickness. */
const THICKEST_SHARE = 0.2;
const CELLS_ACROSS = 8;
const MAX_CELLS = 400;

/** A flat sheet, plate or slab with air all round its rim. */
export interface Panel {
  /** Midway between its two sides. */
  centre: Vector3;
  /** Out of its first side. */
  normal: Vector3;
  areaSquareMetres: number;
  /** 4 · area / perimeter: the side of a square, or the diameter of a disc. */
  widthMetres: number;
  thicknessMetres: number;
  /** Of each side. */
  planes: readonly [number, number];
  surfaces: readonly [number, number];
  /** The wedges round its first side. */
  rim: Wedge[];
  /** The places of all its wedges in their list. */
  wedges: number[];
}

/** A face that wedges bound all round. */
interface Island extends Pick<Panel, "centre" | "normal" | "areaSquareMetres" | "widthMetres"> {
  faces: WedgeFace[];
}

/** A panel is two such faces, back to back. */
export function findPanels(wedges: readonly Wedge[], groups: readonly WedgeFace[][]): Panel[] {
  const tree = treeOfWedges(wedges);
  const ends = wedges.map(endOf);
  const meeting = (point: Vector3): number[] =>
    tree
      .near(point, point, MEET_METRES)
      .filter((index) => Math.min(distance(wedges[index].start, point), distance(ends[index], point)) < MEET_METRES);
  const islands = groups
    .flatMap((group) => loopsIn(group, wedges, meeting))
    .flatMap((loop) => islandIn(loop, wedges) ?? []);
  const centres = BoxTree.around(Float64Array.from(islands.flatMap(({ centre }) => centre)), 1);
  return islands.flatMap((front, index) => {
    const deepestMetres = Math.max(PLATE_METRES, THICKEST_SHARE * front.widthMetres);
    const back = centres
      .near(front.centre, advance(front.centre, front.normal, -deepestMetres), MEET_METRES)
      .filter((other) => other > index)
      .map((other) => islands[other])
      .find(
        ({ normal, areaSquareMetres }) =>
          dot(normal, front.normal) < -0.99 && Math.abs(areaSquareMetres / front.areaSquareMetres - 1) < 0.2,
      );
    if (!back) return [];
    const { faces, ...shape } = front;
    const rim = faces.map(({ wedge }) => wedges[wedge]);
    const sides = [faces[0], back.faces[0]];
    const [first, second] = sides.map(({ wedge, face }) => ({
      plane: wedges[wedge].planes[face],
      surface: wedges[wedge].surfaces[face],
    }));
    const corners = rim.flatMap((wedge) => [wedge.start, endOf(wedge)]).flatMap(meeting);
    return {
      ...shape,
      centre: scale(add(front.centre, back.centre), 0.5),
      thicknessMetres: rim[0].thicknessMetres + distance(front.centre, back.centre),
      planes: [first.plane, second.plane],
      surfaces: [first.surface, second.surface],
      rim,
      wedges: [...new Set([...corners, ...back.faces.map(({ wedge }) => wedge)])],
    };
  });
}

/** The sets of faces whose wedges meet end to end, with no end left over. */
function loopsIn(group: WedgeFace[], wedges: readonly Wedge[], meeting: (point: Vector3) => number[]): WedgeFace[][] {
  if (group.length < 3) return [];
  const open = new Map(group.map((face) => [face.wedge, face]));
  const seen = new Set<number>();
  return group.flatMap((seed) => {
    if (seen.has(seed.wedge)) return [];
    seen.add(seed.wedge);
    const loop = [seed];
    for (const { wedge } of loop) {
      for (const end of [wedges[wedge].start, endOf(wedges[wedge])]) {
        const next = meeting(end).filter((other) => other !== wedge && open.has(other));
        if (next.length === 0) {
          // Whatever leads on to these will find a loose end too.
          for (const face of loop) open.delete(face.wedge);
          return [];
        }
        for (const other of next) {
          if (!seen.has(other)) loop.push(open.get(other) as WedgeFace);
          seen.add(other);
        }
      }
    }
    return [loop];
  });
}

/** Sums the triangles between one corner and each side. A loop round a hole has a negative area, and is no island. */
function islandIn(faces: WedgeFace[], wedges: readonly Wedge[]): Island | undefined {
  const corner = wedges[faces[0].wedge].start;
  let areaSquareMetres = 0;
  let moment: Vector3 = [0, 0, 0];
  for (const { wedge, inward } of faces) {
    const { lengthMetres } = wedges[wedge];
    const toMiddle = subtract(pointOn(wedges[wedge], lengthMetres / 2), corner);
    const area = (-dot(toMiddle, inward) * lengthMetres) / 2;
    areaSquareMetres += area;
    moment = advance(moment, toMiddle, (2 * area) / 3);
  }
  const widthMetres = (4 * areaSquareMetres) / sum(faces.map(({ wedge }) => wedges[wedge].lengthMetres));
  if (!(widthMetres > MEET_METRES && widthMetres < WIDEST_METRES)) return undefined;
  const centre = advance(corner, moment, 1 / areaSquareMetres);
  return { faces, centre, normal: faces[0].normal, areaSquareMetres, widthMetres };
}

/** Whether a point, seen along the panel's normal, lies on it or within `slackMetres` of its rim. */
export function covers({ rim, normal }: Panel, point: Vector3, slackMetres: number): boolean {
  // A ray in no special direction leaves the outline an odd number of times.
  const ray = advance(rim[0].along, cross(normal, rim[0].along), 0.3719);
  const aside = cross(normal, ray);
  let isInside = false;
  for (const wedge of rim) {
    const nearest = pointOn(wedge, Math.max(0, Math.min(wedge.lengthMetres, metresAlong(wedge, point))));
    if (length(cross(subtract(point, nearest), normal)) < slackMetres) return true;
    const metres = dot(subtract(point, wedge.start), aside) / dot(wedge.along, aside);
    const isCrossed =
      metres >= 0 && metres < wedge.lengthMetres && dot(subtract(pointOn(wedge, metres), point), ray) > 0;
    if (isCrossed) isInside = !isInside;
  }
  return isInside;
}

/** The centres of equal cells that tile the panel, in rows along its longest side. */
export function cellsOf(panel: Panel): Vector3[] {
  const { centre, normal, rim } = panel;
  const { along } = rim.reduce((a, b) => (b.lengthMetres > a.lengthMetres ? b : a));
  const across = cross(normal, along);
  const cellMetres = Math.max(panel.widthMetres / CELLS_ACROSS, Math.sqrt(panel.areaSquareMetres / MAX_CELLS));
  const [rows, columns] = [along, across].map((axis) => {
    const places = rim.flatMap((wedge) => [wedge.start, endOf(wedge)]).map((end) => dot(subtract(end, centre), axis));
    const [least, most] = [Math.min(...places), Math.max(...places)];
    const count = Math.max(1, Math.round((most - least) / cellMetres));
    return Array.from({ length: count }, (_, index) => least + ((index + 0.5) * (most - least)) / count);
  });
  const grid = rows.flatMap((u) => columns.map((v) => advance(advance(centre, along, u), across, v)));
  const cells = grid.filter((cell) => covers(panel, cell, 0));
  return cells.length > 0 ? cells : [centre];
}
