import type { Vector3 } from "../../base/vector.ts";
import type { Bounds, Room } from "../../geometry/room.ts";
import { type Boundary, findBoundary, GAP, NO_WALL } from "./boundary.ts";
import { cutLinks } from "./cut-links.ts";
import { type FittedCells, fitCells } from "./fit-cells.ts";
import { flood, markOutdoors } from "./flood.ts";
import { AIR, type Lattice, latticeOver, mapAxes, OUTDOORS } from "./lattice.ts";
import { nearestNodeInSight } from "./stencil.ts";

/** The air that a source can reach, as cells. It serves any materials. */
export interface Grid {
  room: Room;
  lattice: Lattice;
  states: Uint8Array;
  airNodes: Int32Array;
  boundary: Boundary;
  cells: FittedCells;
}

/** A larger lattice is first tried just around the source, since the model may be a whole building or its site. */
const SMALL_NODE_COUNT = 1e6;
const FIRST_REACH_CELLS = 50;

/** Each room's latest small grid. Any source in the same air would be given its like. */
const latest = new WeakMap<Room, Grid>();

/** `outdoors` if the source has no air around it, or has it under the open sky. */
export function buildGrid(
  room: Room,
  source: Vector3,
  spacingMetres: number,
  maxNodeCount: number,
): Grid | "outdoors" | "too large" {
  const known = latest.get(room);
  if (known?.lattice.spacingMetres === spacingMetres && isInAir(known, source)) return known;
  const whole = latticeOver(room.bounds, spacingMetres);
  for (let reach = whole.nodeCount > SMALL_NODE_COUNT ? FIRST_REACH_CELLS : Infinity; ; reach *= 1.6) {
    const window = within(room.bounds, source, reach * spacingMetres);
    const isWhole = String([window.min, window.max]) === String([room.bounds.min, room.bounds.max]);
    const lattice = latticeOver(window, spacingMetres);
    if (lattice.nodeCount > maxNodeCount) return "too large";
    const cuts = cutLinks(room, lattice);
    const { states } = cuts;
    markOutdoors(lattice, states, isWhole);
    const seed = nearestNodeInSight({ room, lattice, states }, source);
    if (seed === undefined || states[seed] & OUTDOORS) return "outdoors";
    const { airNodes, openLinkCount } = flood(lattice, states, seed);
    if (openLinkCount > 0 && !isWhole) continue;
    const boundary = findBoundary(room, lattice, cuts, airNodes);
    const grid = { room, lattice, states, airNodes, boundary, cells: fitCells(boundary) };
    if (whole.nodeCount <= SMALL_NODE_COUNT) latest.set(room, grid);
    return grid;
  }
}

function isInAir(grid: Grid, point: Vector3): boolean {
  const node = nearestNodeInSight(grid, point);
  return node !== undefined && (grid.states[node] & AIR) !== 0;
}

function within({ min, max }: Bounds, centre: Vector3, reachMetres: number): Bounds {
  return {
    min: mapAxes((axis) => Math.max(min[axis], centre[axis] - reachMetres)),
    max: mapAxes((axis) => Math.min(max[axis], centre[axis] + reachMetres)),
  };
}

export interface GridMeasures {
  volumeCubicMetres: number;
  /** Of each surface, as far as the air touches it. */
  surfaceAreasSquareMetres: number[];
  gapSquareMetres: number;
  wallCellCount: number;
}

export function measureGrid({ room, lattice, airNodes, boundary, cells }: Grid): GridMeasures {
  const surfaceAreasSquareMetres = room.surfaceNames.map(() => 0);
  let [gapSquareMetres, wallCellCount, volume] = [0, 0, airNodes.length];
  for (let cell = 0; cell < boundary.nodes.length; cell++) {
    volume += cells.volumes[cell] - 1;
    let isAtWall = false;
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      const surface = boundary.surfaces[side];
      if (surface === NO_WALL) continue;
      const squareMetres = cells.wallAreas[side] * lattice.spacingMetres ** 2;
      if (surface === GAP) gapSquareMetres += squareMetres;
      else surfaceAreasSquareMetres[surface] += squareMetres;
      isAtWall = true;
    }
    if (isAtWall) wallCellCount++;
  }
  const volumeCubicMetres = volume * lattice.spacingMetres ** 3;
  return { volumeCubicMetres, surfaceAreasSquareMetres, gapSquareMetres, wallCellCount };
}
