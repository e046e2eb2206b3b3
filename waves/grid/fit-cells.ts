import { type Boundary, NO_WALL } from "./boundary.ts";

/**
 * Finite volumes stretched to where the walls really are. A plain staircase puts the modes of a box that is turned
 * against the grid 1.7 % out. Lengths are in cells.
 */
export interface FittedCells {
  /** By side: the area of the face that a whole link passes through. Both of its ends have the same. */
  links: Float32Array;
  /** By side: the area of wall that a cut link stands for. */
  wallAreas: Float32Array;
  volumes: Float64Array;
}

const LONGEST_REACH = 1.5;
const LEAST_VOLUME = 0.05;
const BORROWING_ROUNDS = 4;

export function fitCells(boundary: Boundary): FittedCells {
  const links = fitLinks(boundary);
  return { links, wallAreas: measureWalls(boundary), volumes: stabilise(fitVolumes(boundary), links, boundary) };
}

function fitLinks(boundary: Boundary): Float32Array {
  const { surfaces, neighbours } = boundary;
  const links = new Float32Array(surfaces.length);
  for (let side = 0; side < links.length; side++) if (surfaces[side] === NO_WALL) links[side] = 1;
  for (let side = 1; side < links.length; side += 2) {
    const upper = neighbours[side];
    if (upper < 0) continue;
    const lower = Math.floor(side / 6);
    const axis = (side % 6) >> 1;
    let area = 1;
    for (let turn = 1; turn <= 2; turn++) {
      const across = 2 * ((axis + turn) % 3);
      area *= halfWidth(boundary, lower, upper, axis, across) + halfWidth(boundary, lower, upper, axis, across + 1);
    }
    links[side] = links[6 * upper + 2 * axis] = area;
  }
  return links;
}

/** From the middle of a link along `axis`, in `direction`: as far as the wall that either end meets that way. */
function halfWidth(boundary: Boundary, lower: number, upper: number, axis: number, direction: number): number {
  const { surfaces, distances, normals } = boundary;
  let total = 0;
  let count = 0;
  for (let end = 0; end < 2; end++) {
    const side = 6 * (end ? upper : lower) + direction;
    if (surfaces[side] < 0) continue;
    const slope =
      ((direction & 1 ? -1 : 1) * normals[3 * side + axis]) / (normals[3 * side + (direction >> 1)] || 1e-20);
    total += Math.min(Math.max(distances[side] + (0.5 - end) * slope, 0), LONGEST_REACH);
    count++;
  }
  return count > 0 ? total / count : 0.5;
}

function fitVolumes({ nodes, distances, normals }: Boundary): Float64Array {
  const volumes = new Float64Array(nodes.length).fill(1);
  const growth = (side: number): number => (distances[side] - 0.5) * normals[3 * side + ((side % 6) >> 1)] ** 2;
  for (let side = 0; side < distances.length; side += 2) {
    volumes[Math.floor(side / 6)] *= 1 + growth(side) + growth(side + 1);
  }
  return volumes;
}

/** The scheme is stable if each volume is at least a sixth of its links. A smaller cell borrows from its neighbours. */
function stabilise(volumes: Float64Array, links: Float32Array, { neighbours }: Boundary): Float64Array {
  const least = new Float64Array(volumes.length);
  for (let side = 0; side < links.length; side++) least[Math.floor(side / 6)] += links[side];
  for (let cell = 0; cell < least.length; cell++) least[cell] = Math.max(least[cell] / 6, LEAST_VOLUME);
  const spareAt = (side: number): number =>
    neighbours[side] < 0 ? 0 : Math.max(0, volumes[neighbours[side]] - least[neighbours[side]]);

  for (let round = 0; round < BORROWING_ROUNDS; round++) {
    const borrowed = volumes.slice();
    for (let cell = 0; cell < volumes.length; cell++) {
      if (volumes[cell] >= least[cell]) continue;
      let spare = 0;
      for (let side = 6 * cell; side < 6 * cell + 6; side++) spare += spareAt(side);
      const share = Math.min(1, (least[cell] - volumes[cell]) / spare);
      borrowed[cell] += share * spare;
      for (let side = 6 * cell; side < 6 * cell + 6; side++) {
        if (neighbours[side] >= 0) borrowed[neighbours[side]] -= share * spareAt(side);
      }
    }
    volumes.set(borrowed);
  }
  for (let cell = 0; cell < volumes.length; cell++) volumes[cell] = Math.max(volumes[cell], least[cell]);
  return volumes;
}

/** A staircase has more area than its wall, by 1 / |n · axis|. A patch reaches as far as the next wall across it. */
function measureWalls({ surfaces, distances, normals }: Boundary): Float32Array {
  const reach = (side: number, other: number): number => {
    let cosine = 0;
    for (let axis = 0; axis < 3; axis++) cosine += normals[3 * side + axis] * normals[3 * other + axis];
    return Math.abs(cosine) < 0.5 ? distances[other] : 0.5;
  };
  const areas = new Float32Array(surfaces.length);
  for (let side = 0; side < surfaces.length; side++) {
    if (surfaces[side] === NO_WALL) continue;
    const axis = (side % 6) >> 1;
    areas[side] = Math.abs(normals[3 * side + axis]);
    for (let turn = 1; turn <= 2; turn++) {
      const across = side - (side % 6) + 2 * ((axis + turn) % 3);
      areas[side] *= reach(side, across) + reach(side, across + 1);
    }
  }
  return areas;
}
