import { advance, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { BoxTree } from "../mesh/box-tree.ts";

/** Faces and edges this close together touch. */
export const TOUCH_METRES = 0.005;

/** A straight edge with more than 180° of air about it. Angles run from its first face, through the air, to its second. */
export interface Wedge {
  start: Vector3;
  /** Three unit vectors: along the edge, from it into the first face, and from that face into the air. */
  along: Vector3;
  across: Vector3;
  normal: Vector3;
  lengthMetres: number;
  /** Of the air: 3π/2 at a square corner, and 2π at a free rim. */
  angleRadians: number;
  /** Of each face. */
  planes: readonly [number, number];
  surfaces: readonly [number, number];
  /** Zero, unless it is the rim of a thin plate. It then runs midway between the plate's faces. */
  thicknessMetres: number;
}

/** A wedge with some of its keys changed. All that are made here have one shape, which keeps the code that reads them fast. */
export function changed(wedge: Wedge, changes: Partial<Wedge>): Wedge {
  const { start, along, across, normal, lengthMetres, angleRadians, planes, surfaces, thicknessMetres } = wedge;
  return Object.assign(
    { start, along, across, normal, lengthMetres, angleRadians, planes, surfaces, thicknessMetres },
    changes,
  );
}

export function pointOn({ start, along }: Pick<Wedge, "start" | "along">, metres: number): Vector3 {
  return advance(start, along, metres);
}

export function endOf(wedge: Wedge): Vector3 {
  return pointOn(wedge, wedge.lengthMetres);
}

/** How far along the edge a point lies. */
export function metresAlong({ start, along }: Wedge, point: Vector3): number {
  return (point[0] - start[0]) * along[0] + (point[1] - start[1]) * along[1] + (point[2] - start[2]) * along[2];
}

/** From the edge's line to a point, by the shortest way. */
export function offsetFrom(wedge: Wedge, point: Vector3): Vector3 {
  return subtract(point, pointOn(wedge, metresAlong(wedge, point)));
}

/** The unit vector that leaves the edge squarely at an angle from its first face. */
export function directionAt({ across, normal }: Wedge, radians: number): Vector3 {
  return advance(scale(across, Math.cos(radians)), normal, Math.sin(radians));
}

/** The stretch of `wedge` that `other` runs beside. It is empty if its end is not past its start. */
export function overlapOn(wedge: Wedge, other: Wedge): [from: number, to: number] {
  const start = metresAlong(wedge, other.start);
  const end = metresAlong(wedge, endOf(other));
  return [Math.max(0, Math.min(start, end)), Math.min(wedge.lengthMetres, Math.max(start, end))];
}

export function treeOfWedges(wedges: readonly Wedge[]): BoxTree {
  const ends = new Float64Array(6 * wedges.length);
  wedges.forEach(({ start, along, lengthMetres }, index) => {
    for (let axis = 0; axis < 3; axis++) {
      ends[6 * index + axis] = start[axis];
      ends[6 * index + 3 + axis] = start[axis] + lengthMetres * along[axis];
    }
  });
  return BoxTree.around(ends, 2);
}
