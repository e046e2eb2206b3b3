import { mean, sum } from "../../../base/statistics.ts";
import { groupBy } from "./collections.ts";

/** A listener's rating of a stimulus, both by index. */
export interface Cell {
  listener: number;
  stimulus: number;
  value: number;
}

/** The least-squares fit of rating = listener's level + stimulus's effect. */
export interface AdditiveModel {
  /** By stimulus; they sum to zero. */
  effects: number[];
  /** The variance of `effects[a] − effects[b]`, in units of the residual variance: 2/n for n complete listeners. */
  differenceVariance(a: number, b: number): number;
  /** Each factor's is what the residual would gain without it (type II), which holds with missing cells too. */
  sumsOfSquares: { stimulus: number; listener: number; residual: number; total: number };
  residualDf: number;
  /** By listener, then in the order of that listener's cells. */
  residuals: number[][];
}

/** Whether a chain of shared listeners joins every stimulus to every other. If not, some cannot be compared. */
function isConnected(information: number[][]): boolean {
  const reached = new Set([0]);
  for (const stimulus of reached) {
    for (const [other, shared] of information[stimulus].entries()) if (shared < 0) reached.add(other);
  }
  return reached.size === information.length;
}

/** Gauss–Jordan elimination, which needs no pivoting on a positive definite matrix. */
function invert(matrix: number[][]): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, index) => [...row, ...row.map((_, column) => Number(column === index))]);
  for (let pivot = 0; pivot < size; pivot++) {
    const pivotRow = rows[pivot].map((value) => value / rows[pivot][pivot]);
    for (const [index, row] of rows.entries()) {
      rows[index] = index === pivot ? pivotRow : row.map((value, column) => value - row[pivot] * pivotRow[column]);
    }
  }
  return rows.map((row) => row.slice(size));
}

/** The sum of squared deviations from the mean. */
export function scatter(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2));
}

function lessTheirMean(values: number[]): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** The normal equations C·effects = Q that remain once each listener's own level is taken out. */
function reducedEquations(listeners: Cell[][], stimulusCount: number): { information: number[][]; totals: number[] } {
  const totals = new Array<number>(stimulusCount).fill(0);
  const information = totals.map(() => [...totals]);
  for (const cells of listeners) {
    const deviations = lessTheirMean(cells.map((cell) => cell.value));
    for (const [index, { stimulus }] of cells.entries()) {
      totals[stimulus] += deviations[index];
      information[stimulus][stimulus] += 1;
      for (const other of cells) information[stimulus][other.stimulus] -= 1 / cells.length;
    }
  }
  return { information, totals };
}

/** Fits the cells that there are, and fills in none. Gives nothing if the stimuli fall into unconnected groups. */
export function fitAdditiveModel(cells: Cell[], stimulusCount: number): AdditiveModel | undefined {
  const listeners = [...groupBy(cells, (cell) => cell.listener).values()];
  const stimuli = [...groupBy(cells, (cell) => cell.stimulus).values()];
  const { information, totals } = reducedEquations(listeners, stimulusCount);
  if (!isConnected(information)) return undefined;

  // C is singular, as only differences are known. Adding a constant to every element picks the effects that sum to zero.
  const inverse = invert(information.map((row) => row.map((value) => value + 1)));
  const effects = inverse.map((row) => sum(row.map((value, column) => value * totals[column])));
  const residuals = listeners.map((own) => lessTheirMean(own.map((cell) => cell.value - effects[cell.stimulus])));
  const residual = sum(residuals.flat().map((value) => value * value));
  const within = (groups: Cell[][]): number => sum(groups.map((group) => scatter(group.map((cell) => cell.value))));
  return {
    effects,
    differenceVariance: (a, b) => inverse[a][a] + inverse[b][b] - 2 * inverse[a][b],
    sumsOfSquares: {
      stimulus: Math.max(0, within(listeners) - residual),
      listener: Math.max(0, within(stimuli) - residual),
      residual,
      total: within([cells]),
    },
    residualDf: cells.length - listeners.length - stimulusCount + 1,
    residuals,
  };
}
