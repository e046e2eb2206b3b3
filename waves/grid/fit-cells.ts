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

/** For `grownSize`, by direction: the growth, and the side whose wall it is towards. */
const growths = new Float64Array(6);
const walls = new Int32Array(6);

export function fitCells(boundary: Boundary): FittedCells {
  const links = fitLinks(boundary);
  return { links, wallAreas: measureWalls(boundary), volumes: stabilise(fitVolumes(boundary), links, boundary) };
}

function fitLinks(boundary: Boundary): Float32Array {
  const { surfaces, neighbours } = boundary;
  const links = new Float32Array(surfaces.length);
  for (let side = 0; side < links.length; side++) if (surfaces[side] === NO_WALL) links[side] = 1;
  const isAtWall = new Uint8Array(boundary.nodes.length);
  for (let side = 0; side < links.length; side++) if (surfaces[side] >= 0) isAtWall[Math.floor(side / 6)] = 1;
  for (let side = 1; side < links.length; side += 2) {
    const upper = neighbours[side];
    if (upper >= 0 && isAtWall[upper] + isAtWall[Math.floor(side / 6)] > 0) fitLink(boundary, links, side);
  }
  return links;
}

function fitLink(boundary: Boundary, links: Float32Array, side: number): void {
  const { surfaces, neighbours } = boundary;
  const upper = neighbours[side];
  const lower = Math.floor(side / 6);
  const axis = (side % 6) >> 1;
  for (let direction = 0; direction < 6; direction++) {
    const below = 6 * lower + direction;
    const above = 6 * upper + direction;
    const meetings = direction >> 1 === axis ? 0 : Number(surfaces[below] >= 0) + Number(surfaces[above] >= 0);
    growths[direction] =
      meetings && (widening(boundary, below, axis, 0.5) + widening(boundary, above, axis, -0.5)) / meetings;
    walls[direction] = surfaces[below] >= 0 ? below : above;
  }
  links[side] = links[6 * upper + 2 * axis] = Math.max(0, grownSize(boundary));
}

/** How much a link's face grows to meet the wall at one end's side. The link's middle is `step` from that end. */
function widening({ surfaces, distances, normals }: Boundary, side: number, axis: number, step: number): number {
  const along = normals[3 * side + axis];
  const across = normals[3 * side + ((side % 6) >> 1)];
  if (surfaces[side] < 0 || across ** 2 < 1e-6) return 0;
  const reach = distances[side] + ((side & 1 ? -step : step) * along) / across;
  return ((Math.min(Math.max(reach, 0), LONGEST_REACH) - 0.5) * across ** 2) / Math.max(1 - along ** 2, across ** 2);
}

function fitVolumes(boundary: Boundary): Float64Array {
  const { nodes, distances, normals } = boundary;
  const volumes = new Float64Array(nodes.length);
  for (let cell = 0; cell < nodes.length; cell++) {
    for (let direction = 0; direction < 6; direction++) {
      const side = 6 * cell + direction;
      growths[direction] = (distances[side] - 0.5) * normals[3 * side + (direction >> 1)] ** 2;
      walls[direction] = side;
    }
    volumes[cell] = grownSize(boundary);
  }
  return volumes;
}

/**
 * The size of a unit square or cube that has grown in each direction, towards the wall of that side. Growths towards
 * walls at right angles multiply. A slanted wall is met in several directions, which share it as the squares of its
 * normal, so those growths only add.
 */
function grownSize(boundary: Boundary): number {
  let size = 1;
  for (let direction = 0; direction < 6; direction++) {
    if (growths[direction] === 0) continue;
    let face = 1;
    for (let earlier = 0; earlier < direction; earlier++) {
      if (growths[earlier] !== 0)
        face *= 1 + growths[earlier] * (1 - cosineBetween(boundary, walls[earlier], walls[direction]) ** 2);
    }
    size += growths[direction] * face;
  }
  return size;
}

function cosineBetween({ normals }: Boundary, side: number, other: number): number {
  let cosine = 0;
  for (let axis = 0; axis < 3; axis++) cosine += normals[3 * side + axis] * normals[3 * other + axis];
  return cosine;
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
function measureWalls(boundary: Boundary): Float32Array {
  const { surfaces, distances, normals } = boundary;
  const reach = (side: number, other: number): number =>
    Math.abs(cosineBetween(boundary, side, other)) < 0.5 ? distances[other] : 0.5;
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
