import { sum } from "../../base/statistics.ts";
import { add, advance, cornersOf, cross, dot, scale, subtract, type Vector3 } from "../../base/vector.ts";
import type { Room } from "../../geometry/room.ts";
import { AIR, inCells, type Lattice, mapAxes, nodeAt } from "./lattice.ts";

/** A node's part in the field at a point between nodes. Sources use the same weights, by reciprocity. */
export interface Tap {
  node: number;
  value: number;
  /** Per metre. */
  gradient: Vector3;
}

interface Nearby {
  node: number;
  /** From the point, in cells. */
  offset: Vector3;
}

interface Nodes {
  room: Room;
  lattice: Lattice;
  states: Uint8Array;
}

/** Cubic in the clear, and linear over the nodes in sight near a wall. Empty if no node of the air is in sight. */
export function stencilAt(nodes: Nodes, point: Vector3): Tap[] {
  const { lattice, states } = nodes;
  const block = blockAround(lattice, point);
  const isClear = block.every(({ node }) => states[node] === AIR);
  const usable = isClear ? block : inSight(nodes, point, block).filter(({ node }) => states[node] & AIR);
  const taps = usable.length === 64 ? usable.map(cubicTap) : linearTaps(usable);
  return taps.map((tap) => ({ ...tap, gradient: scale(tap.gradient, 1 / lattice.spacingMetres) }));
}

export function nearestNodeInSight(nodes: Nodes, point: Vector3): number | undefined {
  const seen = inSight(nodes, point, blockAround(nodes.lattice, point));
  return seen.sort((a, b) => dot(a.offset, a.offset) - dot(b.offset, b.offset))[0]?.node;
}

/** The 4 × 4 × 4 nodes around a point, or those of them that the lattice has. */
function blockAround(lattice: Lattice, point: Vector3): Nearby[] {
  const place = inCells(lattice, point);
  const block: Nearby[] = [];
  for (let index = 0; index < 64; index++) {
    const at = mapAxes((axis) => Math.floor(place[axis]) - 1 + ((index >> (2 * axis)) & 3));
    if (at.some((cells, axis) => cells < 0 || cells >= lattice.size[axis])) continue;
    block.push({ node: nodeAt(lattice, ...at), offset: subtract(at, place) });
  }
  return block;
}

function inSight({ room, lattice }: Nodes, point: Vector3, block: readonly Nearby[]): Nearby[] {
  const walls = trianglesNear(room, point, 2 * lattice.spacingMetres);
  return block.filter(
    ({ offset }) => !walls.some((wall) => crosses(point, scale(offset, lattice.spacingMetres), wall)),
  );
}

function trianglesNear(room: Room, point: Vector3, reachMetres: number): Vector3[][] {
  const { positions, triangles } = room;
  const near: Vector3[][] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    let isApart = false;
    for (let axis = 0; axis < 3 && !isApart; axis++) {
      const a = positions[3 * triangles[at] + axis] - point[axis];
      const b = positions[3 * triangles[at + 1] + axis] - point[axis];
      const c = positions[3 * triangles[at + 2] + axis] - point[axis];
      isApart = Math.min(a, b, c) > reachMetres || Math.max(a, b, c) < -reachMetres;
    }
    if (!isApart) near.push(cornersOf(room, at / 3));
  }
  return near;
}

/** Möller and Trumbore's test, for the segment from `start` along `span`. */
function crosses(start: Vector3, span: Vector3, [a, b, c]: readonly Vector3[]): boolean {
  const [first, second, fromCorner] = [subtract(b, a), subtract(c, a), subtract(start, a)];
  const [p, q] = [cross(span, second), cross(fromCorner, first)];
  const determinant = dot(p, first);
  const [u, v, t] = [dot(p, fromCorner) / determinant, dot(q, span) / determinant, dot(q, second) / determinant];
  return u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9 && t >= 0 && t <= 1;
}

/** Lagrange's cubic weight for a node `offset` cells away, and its slope as the point moves. */
function cubic(offset: number): [weight: number, slope: number] {
  const [x, towards] = [Math.abs(offset), offset > 0 ? -1 : 1];
  return offset > -1 && offset <= 1
    ? [((x * x - 1) * (x - 2)) / 2, (towards * (3 * x * x - 4 * x - 1)) / 2]
    : [((1 - x) * (x - 2) * (x - 3)) / 6, (towards * (12 * x - 3 * x * x - 11)) / 6];
}

function cubicTap({ node, offset }: Nearby): Tap {
  const [[x, slopeX], [y, slopeY], [z, slopeZ]] = offset.map(cubic);
  return { node, value: x * y * z, gradient: [slopeX * y * z, x * slopeY * z, x * y * slopeZ] };
}

/** Keeps the gradient at 0 across a gap that is one node wide. */
const LEAST_SPREAD = 1e-3;

/** The value is trilinear. The gradient is that of a plane fitted by least squares, weighted to the nearer nodes. */
function linearTaps(nearby: readonly Nearby[]): Tap[] {
  const shares = (weights: number[]): number[] => {
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  };
  const total = (term: (index: number) => Vector3): Vector3 =>
    nearby.map((_, index) => term(index)).reduce(add, [0, 0, 0]);
  const nearness = shares(nearby.map(({ offset }) => Math.exp(-dot(offset, offset))));
  const tents = nearby.map(({ offset }) => offset.reduce((tent, cells) => tent * Math.max(0, 1 - Math.abs(cells)), 1));
  const values = sum(tents) > 0 ? shares(tents) : nearness;
  const centre = total((index) => scale(nearby[index].offset, nearness[index]));
  const arms = nearby.map(({ offset }) => subtract(offset, centre));
  const [a, b, c] = [0, 1, 2].map((row) =>
    advance(
      total((index) => scale(arms[index], nearness[index] * arms[index][row])),
      mapAxes((axis) => Number(axis === row)),
      LEAST_SPREAD,
    ),
  );
  const inverse = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / dot(a, cross(b, c))));
  return nearby.map(({ node }, index) => ({
    node,
    value: values[index],
    gradient: mapAxes((axis) => nearness[index] * dot(inverse[axis], arms[index])),
  }));
}
