import type { Room } from "../../geometry/room.ts";
import type { Lattice } from "./lattice.ts";

/** Where the model's triangles cross the lattice's links. A wall is its cut links, so thickness and winding do not matter. */
export interface Cuts {
  /** By node: see `CUT_LINKS`. */
  states: Uint8Array;
  /** Four numbers each: the link's lower node, its axis, the share of the way along it, and the triangle. */
  crossings: number[];
}

/** A line through an edge crosses both its triangles, and never neither. */
const SLACK = 1e-9;

export function cutLinks({ positions, triangles }: Room, lattice: Lattice): Cuts {
  const cuts: Cuts = { states: new Uint8Array(lattice.nodeCount), crossings: [] };
  const corners = new Float64Array(9);
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    for (let index = 0; index < 9; index++) {
      const vertex = triangles[3 * triangle + Math.floor(index / 3)];
      corners[index] = (positions[3 * vertex + (index % 3)] - lattice.origin[index % 3]) / lattice.spacingMetres;
    }
    for (let axis = 0; axis < 3; axis++) cutAlong(axis, corners, triangle, lattice, cuts);
  }
  return cuts;
}

function cutAlong(axis: number, corners: Float64Array, triangle: number, lattice: Lattice, cuts: Cuts): void {
  const { size, offsets } = lattice;
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const u1 = corners[3 + u] - corners[u];
  const v1 = corners[3 + v] - corners[v];
  const u2 = corners[6 + u] - corners[u];
  const v2 = corners[6 + v] - corners[v];
  const twiceArea = u1 * v2 - u2 * v1;
  if (Math.abs(twiceArea) < 1e-12) return;
  const lastI = Math.min(size[u] - 1, Math.floor(corners[u] + Math.max(0, u1, u2)));
  const lastJ = Math.min(size[v] - 1, Math.floor(corners[v] + Math.max(0, v1, v2)));
  for (let i = Math.max(0, Math.ceil(corners[u] + Math.min(0, u1, u2))); i <= lastI; i++) {
    for (let j = Math.max(0, Math.ceil(corners[v] + Math.min(0, v1, v2))); j <= lastJ; j++) {
      const s = ((i - corners[u]) * v2 - (j - corners[v]) * u2) / twiceArea;
      const t = ((j - corners[v]) * u1 - (i - corners[u]) * v1) / twiceArea;
      if (s < -SLACK || t < -SLACK || s + t > 1 + SLACK) continue;
      const along = corners[axis] + s * (corners[3 + axis] - corners[axis]) + t * (corners[6 + axis] - corners[axis]);
      const k = Math.floor(along);
      if (k < 0 || k >= size[axis] - 1) continue;
      const node = i * offsets[2 * u + 1] + j * offsets[2 * v + 1] + k * offsets[2 * axis + 1];
      cuts.states[node] |= 2 << (2 * axis);
      cuts.states[node + offsets[2 * axis + 1]] |= 1 << (2 * axis);
      cuts.crossings.push(node, axis, along - k, triangle);
    }
  }
}
