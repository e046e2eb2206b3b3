const SWEEPS = 40;
const CANDIDATE_COUNT = 6;

function innerProduct(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

export interface SparseFit {
  /** Places in the list of shapes. */
  chosen: number[];
  /** All are 0 or more. */
  weights: number[];
  /** The misfit's length over the target's. */
  error: number;
}

/** Non-negative least squares on the chosen shapes, by coordinate descent on the normal equations. */
export function fitWeights(shapes: readonly number[][], chosen: number[], target: readonly number[]): SparseFit {
  const gram = chosen.map((a) => chosen.map((b) => innerProduct(shapes[a], shapes[b])));
  const overlaps = chosen.map((shape) => innerProduct(shapes[shape], target));
  const weights = chosen.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let row = 0; row < chosen.length; row++) {
      weights[row] = Math.max(0, weights[row] + (overlaps[row] - innerProduct(gram[row], weights)) / gram[row][row]);
    }
  }
  const explained = weights.map((_, row) => 2 * overlaps[row] - innerProduct(gram[row], weights));
  const error = Math.sqrt(Math.max(0, 1 - innerProduct(weights, explained) / innerProduct(target, target)));
  return { chosen, weights, error };
}

/** Adds to `always` the shape that helps most, and so on, until the error is within `tolerance` or `most` are added. */
export function fitSparsely(
  shapes: readonly number[][],
  target: readonly number[],
  { always, most, tolerance }: { always: number[]; most: number; tolerance: number },
): SparseFit {
  let fit = fitWeights(shapes, always, target);
  for (let added = 0; added < most && fit.error > tolerance; added++) {
    const { chosen } = fit;
    for (const shape of mostPromising(shapes, target, fit)) {
      const tried = fitWeights(shapes, [...chosen, shape], target);
      if (tried.error < fit.error) fit = tried;
    }
  }
  return fit;
}

/** The shapes that are most like what is still unexplained, but for the part of each that the chosen ones have. */
function mostPromising(
  shapes: readonly number[][],
  target: readonly number[],
  { chosen, weights }: SparseFit,
): number[] {
  const without = (vector: readonly number[], other: readonly number[], share: number): number[] =>
    vector.map((value, index) => value - share * other[index]);
  const residual = chosen.reduce((left, shape, index) => without(left, shapes[shape], weights[index]), target);
  // Gram and Schmidt's process.
  const basis: (readonly number[])[] = [];
  const novelPart = (shape: readonly number[]): readonly number[] =>
    basis.reduce((left, axis) => without(left, axis, innerProduct(left, axis) / innerProduct(axis, axis)), shape);
  for (const [index, shape] of chosen.entries()) if (weights[index] > 0) basis.push(novelPart(shapes[shape]));
  const promise = shapes
    .map(novelPart)
    .map((part) => innerProduct(part, residual) / Math.sqrt(innerProduct(part, part)) || 0);
  const others = [...shapes.keys()].filter((shape) => !chosen.includes(shape));
  return others.sort((a, b) => promise[b] - promise[a]).slice(0, CANDIDATE_COUNT);
}
