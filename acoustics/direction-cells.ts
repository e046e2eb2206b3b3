import { normalise, type Vector3 } from "../base/vector.ts";

/**
 * Directions are counted in the cells of an equal-angle cube map: six faces of 4 × 4 cells, each about 22° wide.
 * A cell's number is 16 · face + 4 · row + column, where face = 2 · axis + (1 if the axis points backwards), and
 * the row and column count along the next two axes in cyclic order.
 */
export const DIRECTION_CELL_COUNT = 96;

/** The unit vector at the fractions `down` and `across` of a cell; by default its centre. */
export function directionInCell(cell: number, down = 0.5, across = 0.5): Vector3 {
  const axis = cell >> 5;
  const slope = (index: number): number => Math.tan(((index - 2) * Math.PI) / 8);
  const direction: [number, number, number] = [0, 0, 0];
  direction[axis] = cell & 16 ? -1 : 1;
  direction[(axis + 1) % 3] = slope(((cell >> 2) & 3) + down);
  direction[(axis + 2) % 3] = slope((cell & 3) + across);
  return normalise(direction);
}
