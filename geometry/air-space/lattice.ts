import { cross, dot, type Vector3 } from "../../base/vector.ts";
import { type Mesh, sizeOf } from "../mesh/measure.ts";
import {
  compose,
  IDENTITY,
  invert,
  scaling,
  type Transform,
  transformPoint,
  transformPoints,
  translation,
} from "../mesh/transform.ts";
import type { Bounds } from "../room.ts";

/** Nodes along each axis. */
export const SIDE = 36;
export const NODE_COUNT = SIDE ** 3;
/** The step in node number along each axis. */
export const STRIDES: Vector3 = [1, SIDE, SIDE * SIDE];

/**
 * Walls cross the lattice slightly askew, by about two cells from end to end. Rounding then averages out
 * over each wall, and no line of the lattice runs along a face or through an edge.
 */
const SKEW: Transform = { ...IDENTITY, x: [1, 0.0671, -0.0413], y: [-0.0619, 1, 0.0347], z: [0.0379, -0.0653, 1] };
/** The skew widens the box by up to a ninth, and the outermost nodes must stay clear of it. */
const BOX_CELLS = (SIDE - 2.5) / 1.11;

/** A box of nodes, and where the mesh cuts the link from each node to the next one along each axis. */
export interface Lattice {
  /** From the mesh's coordinates to those in which the nodes are the whole numbers below `SIDE`. */
  toLattice: Transform;
  toMesh: Transform;
  /** What the lattice was built to cover. */
  box: Bounds;
  cellVolume: number;
  /** The area of a cell's face across each axis. */
  cellAreas: Vector3;
  /** By axis and node: the share of the link that lies before its first cut, or `UNCUT`. */
  beforeCut: Float32Array[];
  /** By axis and node: the share of the link that lies after its last cut, or `UNCUT`. */
  afterCut: Float32Array[];
}

export const UNCUT = 2;

export function buildLattice(mesh: Mesh, box: Bounds): Lattice {
  const size = sizeOf(box);
  const middle = (SIDE - 1) / 2;
  const toLattice = compose(
    translation([middle + 0.013, middle + 0.029, middle + 0.047]),
    SKEW,
    translation([-BOX_CELLS / 2, -BOX_CELLS / 2, -BOX_CELLS / 2]),
    scaling([BOX_CELLS / size[0], BOX_CELLS / size[1], BOX_CELLS / size[2]]),
    translation([-box.min[0], -box.min[1], -box.min[2]]),
  );
  const cellVolume = 1 / dot(toLattice.x, cross(toLattice.y, toLattice.z));
  const cellArea = (axis: number): number => (cellVolume * BOX_CELLS) / size[axis];
  const links = (): Float32Array[] => STRIDES.map(() => new Float32Array(NODE_COUNT).fill(UNCUT));
  const lattice: Lattice = {
    toLattice,
    toMesh: invert(toLattice),
    box,
    cellVolume,
    cellAreas: [cellArea(0), cellArea(1), cellArea(2)],
    beforeCut: links(),
    afterCut: links(),
  };
  const positions = mesh.positions.slice();
  transformPoints(toLattice, positions);
  for (let axis = 0; axis < 3; axis++) cutLinks({ positions, triangles: mesh.triangles }, axis, lattice);
  return lattice;
}

/** Where a node lies, in the mesh's coordinates. */
export function nodePosition({ toMesh }: Lattice, node: number): Vector3 {
  return transformPoint(toMesh, [node % SIDE, Math.floor(node / STRIDES[1]) % SIDE, Math.floor(node / STRIDES[2])]);
}

/** Rasterises each triangle as seen along `axis`, in which the lines of the lattice are the points (i, j). */
function cutLinks({ positions, triangles }: Mesh, axis: number, lattice: Lattice): void {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [beforeCut, afterCut] = [lattice.beforeCut[axis], lattice.afterCut[axis]];
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = 3 * triangles[corner];
    const b = 3 * triangles[corner + 1];
    const c = 3 * triangles[corner + 2];
    const au = positions[a + u];
    const av = positions[a + v];
    const bu = positions[b + u] - au;
    const bv = positions[b + v] - av;
    const cu = positions[c + u] - au;
    const cv = positions[c + v] - av;
    const determinant = bu * cv - bv * cu;
    const lastI = Math.min(SIDE - 1, au + Math.max(0, bu, cu));
    const lastJ = Math.min(SIDE - 1, av + Math.max(0, bv, cv));
    const firstJ = Math.max(0, Math.ceil(av + Math.min(0, bv, cv)));
    for (let i = Math.max(0, Math.ceil(au + Math.min(0, bu, cu))); i <= lastI; i++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const towardsB = ((i - au) * cv - (j - av) * cu) / determinant;
        const towardsC = ((j - av) * bu - (i - au) * bv) / determinant;
        if (!(towardsB >= 0 && towardsC >= 0 && towardsB + towardsC <= 1)) continue;
        const depth =
          (1 - towardsB - towardsC) * positions[a + axis] +
          towardsB * positions[b + axis] +
          towardsC * positions[c + axis];
        const k = Math.floor(depth);
        if (k < 0 || k >= SIDE - 1) continue;
        const node = i * STRIDES[u] + j * STRIDES[v] + k * STRIDES[axis];
        beforeCut[node] = Math.min(beforeCut[node], depth - k);
        afterCut[node] = Math.min(afterCut[node], k + 1 - depth);
      }
    }
  }
}
