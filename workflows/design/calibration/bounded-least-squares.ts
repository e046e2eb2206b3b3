import { clamp } from "../../../base/clamp.ts";
import { sum } from "../../../base/statistics.ts";

export interface Interval {
  min: number;
  max: number;
}

/** One term of the sum of squares: (offset + slopes · x)². */
export interface LinearTerm {
  offset: number;
  slopes: readonly number[];
}

const MAX_SWEEPS = 20_000;
const SETTLED = 1e-7;

/**
 * The x within `bounds` that makes the sum of squares least. Each unknown in turn takes its best value, which
 * respects the bounds exactly and converges since the sum is convex. It suits a dozen unknowns, each in some term.
 */
export function solveWithinBounds(terms: readonly LinearTerm[], bounds: readonly Interval[]): number[] {
  const normal = bounds.map((_, row) =>
    bounds.map((_, column) => sum(terms.map(({ slopes }) => slopes[row] * slopes[column]))),
  );
  const gradient = bounds.map((_, row) => sum(terms.map(({ offset, slopes }) => offset * slopes[row])));
  const x = bounds.map(() => 0);
  for (let sweep = 0, moved = Infinity; sweep < MAX_SWEEPS && moved > SETTLED; sweep++) {
    moved = 0;
    for (const [unknown, { min, max }] of bounds.entries()) {
      const best = clamp(x[unknown] - gradient[unknown] / normal[unknown][unknown], min, max);
      const change = best - x[unknown];
      for (let row = 0; row < x.length; row++) gradient[row] += change * normal[row][unknown];
      x[unknown] = best;
      moved += Math.abs(change);
    }
  }
  return x;
}
