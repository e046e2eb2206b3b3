import type { Room } from "../../geometry/room.ts";
import type { Cuts } from "./cut-links.ts";
import { AIR, CUT_LINKS, type Lattice } from "./lattice.ts";

/** In place of a surface: the link is whole, or it leads outdoors through a gap. */
export const NO_WALL = -1;
export const GAP = -2;

/** The air cells that have a cut link, and their neighbours. A cell's six sides are indexed `6 * cell + direction`. */
export interface Boundary {
  nodes: Int32Array;
  /** By side: the nearest surface on that link. */
  surfaces: Int32Array;
  /** By side: how far off it is, in cells. */
  distances: Float32Array;
  /** Three numbers for each side: its unit normal. */
  normals: Float32Array;
  /** By side: the cell of this list that a whole link leads to, or −1. */
  neighbours: Int32Array;
}

export function findBoundary(room: Room, { offsets }: Lattice, cuts: Cuts, airNodes: Int32Array): Boundary {
  const { states, crossings } = cuts;
  const nodes = nodesNearWalls(airNodes, states, offsets);
  // One more than the cell's number, so that the nodes that are not in the list need not be written.
  const placeOf = new Int32Array(states.length);
  for (let cell = 0; cell < nodes.length; cell++) placeOf[nodes[cell]] = cell + 1;

  const surfaces = new Int32Array(6 * nodes.length);
  const distances = new Float32Array(6 * nodes.length).fill(0.5);
  const normals = new Float32Array(18 * nodes.length);
  const neighbours = new Int32Array(6 * nodes.length);
  nodes.forEach((node, cell) => {
    for (let direction = 0, side = 6 * cell; direction < 6; direction++, side++) {
      const isCut = (states[node] >> direction) & 1;
      surfaces[side] = isCut ? GAP : NO_WALL;
      neighbours[side] = isCut ? -1 : placeOf[node + offsets[direction]] - 1;
      normals[3 * side + (direction >> 1)] = isCut;
    }
  });

  const meet = (node: number, direction: number, distance: number, triangle: number): void => {
    const side = 6 * (placeOf[node] - 1) + direction;
    if (!(states[node] & AIR) || (surfaces[side] >= 0 && distances[side] <= distance)) return;
    surfaces[side] = room.surfaceOfTriangle[triangle];
    distances[side] = distance;
    for (let axis = 0; axis < 3; axis++)
      normals[3 * side + axis] = room.planes[4 * room.planeOfTriangle[triangle] + axis];
  };
  for (let at = 0; at < crossings.length; at += 4) {
    const upwards = 2 * crossings[at + 1] + 1;
    meet(crossings[at], upwards, crossings[at + 2], crossings[at + 3]);
    meet(crossings[at] + offsets[upwards], upwards - 1, 1 - crossings[at + 2], crossings[at + 3]);
  }
  return { nodes, surfaces, distances, normals, neighbours };
}

function nodesNearWalls(airNodes: Int32Array, states: Uint8Array, offsets: Int32Array): Int32Array {
  const near: number[] = [];
  for (let index = 0; index < airNodes.length; index++) {
    const node = airNodes[index];
    let around = states[node];
    for (let direction = 0; direction < 6; direction++) around |= states[node + offsets[direction]];
    if (around & CUT_LINKS) near.push(node);
  }
  return Int32Array.from(near);
}
