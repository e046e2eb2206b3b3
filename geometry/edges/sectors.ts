// What lies about a crease is found from the triangles that touch it, and not from those that share its vertices. So a
// T-junction, a screen's foot and a carpet's rim need no rules of their own.

import { advance, cross, distance, dot, normalise, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { BoxTree } from "../mesh/box-tree.ts";
import { planeNormal } from "../mesh/measure.ts";
import type { Room } from "../room.ts";
import type { Crease } from "./creases.ts";
import { LEAST_TURN_RADIANS } from "./curves.ts";
import { TOUCH_METRES, type Wedge } from "./wedge.ts";

/** A step or a gap under this, as at a carpet or below a door, is no edge. */
const STEP_METRES = 0.03;
/** A face must reach this far from the crease, which is more than rounding could take it. */
const LEAST_REACH_METRES = 0.001;
/** The sine of the angle within which a face runs along the crease. */
const PARALLEL = 0.02;
/** No likely edge is square to this, so it gives every piece of an edge the same sense. */
const FORWARD: Vector3 = [0.2673, 0.5791, 0.7702];

/** With a signed zero, they are stored as other vectors are, and not as whole numbers. */
const X_AXIS: Vector3 = [1, -0, 0];
const Y_AXIS: Vector3 = [-0, 1, 0];

/** A face that leaves the crease to one side, over a stretch of it. */
interface Fin {
  fromMetres: number;
  toMetres: number;
  direction: Vector3;
  /** About the crease, from any fixed direction. */
  radians: number;
  plane: number;
  surface: number;
  /** Otherwise it lies a small step away. */
  touches: boolean;
}

type Line = Pick<Wedge, "start" | "along" | "lengthMetres">;

/** The stretches of the creases that have more than 180° of air about them. Creases that overlap give a piece each. */
export function findPieces(room: Room, creases: readonly Crease[]): Wedge[] {
  if (creases.length === 0) return [];
  const tree = BoxTree.around(room.positions, 3, room.triangles);
  const pieces: Wedge[] = [];
  creases.forEach(({ from, to }) => {
    const isForward = dot(subtract(to, from), FORWARD) > 0;
    const start = isForward ? from : to;
    const end = isForward ? to : from;
    const line = { start, along: normalise(subtract(end, start)), lengthMetres: distance(start, end) };
    const fins = finsAlong(room, line, tree.near(start, end, STEP_METRES));
    for (
      let cut = nextCut(fins, -1), next = nextCut(fins, cut);
      next < Infinity;
      cut = next, next = nextCut(fins, cut)
    ) {
      const piece = widestSector(room, line, fins, cut, next);
      if (piece) pieces.push(piece);
    }
  });
  return pieces;
}

/** The first place past `metres` at which a fin begins or ends. */
function nextCut(fins: readonly Fin[], metres: number): number {
  let next = Infinity;
  for (let at = 0; at < fins.length; at++) {
    const cut = fins[at].fromMetres > metres ? fins[at].fromMetres : fins[at].toMetres;
    if (cut > metres && cut < next) next = cut;
  }
  return next;
}

/** A triangle's corners, across the crease in its own plane, and along the crease. */
const us = new Float64Array(3);
const zs = new Float64Array(3);

/** In order of their angles. */
function finsAlong(room: Room, { start, along, lengthMetres }: Line, nearby: readonly number[]): Fin[] {
  const { positions, triangles, planes } = room;
  const first = normalise(cross(along, Math.abs(along[0]) < 0.6 ? X_AXIS : Y_AXIS));
  const second = cross(along, first);
  const snapMetres = Math.min(2 * TOUCH_METRES, lengthMetres / 2);
  const snap = (metres: number): number =>
    metres < snapMetres ? 0 : metres > lengthMetres - snapMetres ? lengthMetres : metres;
  const fins: Fin[] = [];
  for (let index = 0; index < nearby.length; index++) {
    const triangle = nearby[index];
    const plane = room.planeOfTriangle[triangle];
    const normal = planeNormal(planes, plane);
    if (Math.abs(dot(normal, along)) > PARALLEL) continue;
    const sideways = normalise(cross(normal, along));
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * triangles[3 * triangle + corner];
      const offset: Vector3 = [positions[at] - start[0], positions[at + 1] - start[1], positions[at + 2] - start[2]];
      us[corner] = dot(offset, sideways);
      zs[corner] = dot(offset, along);
    }
    for (let side = 1; side >= -1; side -= 2) {
      const stretch = stretchWithin(side);
      const fromMetres = snap(stretch[0]);
      const toMetres = snap(stretch[1]);
      if (toMetres <= fromMetres) continue;
      const middle = advance(start, along, (fromMetres + toMetres) / 2);
      const gapMetres = Math.abs(dot(normal, middle) - planes[4 * plane + 3]);
      if (gapMetres > STEP_METRES) continue;
      const direction = scale(sideways, side);
      const radians = Math.atan2(dot(direction, second), dot(direction, first));
      const surface = room.surfaceOfTriangle[triangle];
      fins.push({ fromMetres, toMetres, direction, radians, plane, surface, touches: gapMetres <= TOUCH_METRES });
    }
  }
  return fins.sort((a, b) => a.radians - b.radians);
}

/** The range of z over which that triangle covers some of the narrow strip to one side of u = 0. */
function stretchWithin(side: number): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let corner = 0; corner < 3; corner++) {
    const next = (corner + 1) % 3;
    const u = side * us[corner];
    const step = side * us[next] - u || Number.MIN_VALUE;
    const inner = (LEAST_REACH_METRES - u) / step;
    const outer = (TOUCH_METRES - u) / step;
    const enter = Math.max(0, Math.min(inner, outer));
    const leave = Math.min(1, Math.max(inner, outer));
    if (enter > leave) continue;
    const rise = zs[next] - zs[corner];
    least = Math.min(least, zs[corner] + enter * rise, zs[corner] + leave * rise);
    most = Math.max(most, zs[corner] + enter * rise, zs[corner] + leave * rise);
  }
  return [least, most];
}

function widestSector(
  room: Room,
  line: Line,
  all: readonly Fin[],
  fromMetres: number,
  toMetres: number,
): Wedge | undefined {
  const fins = all.filter((fin) => fin.fromMetres <= fromMetres && fin.toMetres >= toMetres);
  const touching = fins.filter((fin) => fin.touches);
  const gapAfter = (index: number): number =>
    (index + 1 < touching.length ? touching[index + 1].radians : touching[0].radians + 2 * Math.PI) -
    touching[index].radians;
  const widest = touching.findIndex((_, index) => gapAfter(index) > Math.PI + LEAST_TURN_RADIANS);
  if (widest < 0) return undefined;
  const angleRadians = gapAfter(widest);
  const first = touching[widest];
  const second = touching[(widest + 1) % touching.length];
  const dividesIt = (fin: Fin): boolean => {
    const radians = (fin.radians - first.radians + 2 * Math.PI) % (2 * Math.PI);
    return radians > LEAST_TURN_RADIANS && radians < angleRadians - LEAST_TURN_RADIANS;
  };
  if (fins.some(dividesIt)) return undefined;

  // Of two surfaces that are drawn on each other, sound meets the smaller.
  const areas = room.surfaceAreasSquareMetres;
  const surfaceOf = ({ radians, surface }: Fin): number =>
    touching.reduce(
      (top, fin) => (fin.radians === radians && areas[fin.surface] < areas[top] ? fin.surface : top),
      surface,
    );
  return {
    start: advance(line.start, line.along, fromMetres),
    along: line.along,
    across: first.direction,
    normal: cross(line.along, first.direction),
    lengthMetres: toMetres - fromMetres,
    angleRadians,
    planes: [first.plane, second.plane],
    surfaces: [surfaceOf(first), surfaceOf(second)],
    thicknessMetres: 0,
  };
}
