/** Σ coefficient · x ≤ bound. */
export interface Inequality {
  coefficients: readonly number[];
  bound: number;
}

const TOLERANCE = 1e-9;

/**
 * The x ≥ 0 of least cost that meets all the inequalities, or undefined if none does. No cost may be negative, which
 * makes x = 0 a start for the dual simplex method (Lemke 1954).
 */
export function leastCost(costs: readonly number[], inequalities: readonly Inequality[]): number[] | undefined {
  const last = costs.length;
  // Each row gives one basic variable, and each column stands for one that is 0. Slacks are numbered after x.
  const rows = inequalities.map(({ coefficients, bound }) => Float64Array.of(...coefficients, bound));
  const objective = Float64Array.of(...costs, 0);
  const [ofColumn, ofRow] = [[...costs.keys()], rows.map((_, row) => last + row)];
  for (let pivots = 0; pivots < 20 * (last + rows.length); pivots++) {
    const row = rows.reduce((worst, next, index) => (next[last] < rows[worst][last] ? index : worst), 0);
    if (!(rows[row]?.[last] < -TOLERANCE))
      return costs.map((_, variable) => rows[ofRow.indexOf(variable)]?.[last] ?? 0);
    let [column, leastRatio] = [-1, Infinity];
    for (let next = 0; next < last; next++) {
      const ratio = rows[row][next] < -TOLERANCE ? objective[next] / -rows[row][next] : Infinity;
      if (ratio < leastRatio) [column, leastRatio] = [next, ratio];
    }
    if (column < 0) return undefined;
    pivot([...rows, objective], rows[row], column);
    [ofRow[row], ofColumn[column]] = [ofColumn[column], ofRow[row]];
  }
  return undefined;
}

function pivot(rows: readonly Float64Array[], pivotRow: Float64Array, column: number): void {
  const divisor = pivotRow[column];
  pivotRow[column] = 1;
  for (let at = 0; at < pivotRow.length; at++) pivotRow[at] /= divisor;
  for (const row of rows) {
    const factor = row[column];
    if (row === pivotRow || factor === 0) continue;
    row[column] = 0;
    for (let at = 0; at < row.length; at++) row[at] -= factor * pivotRow[at];
  }
}
