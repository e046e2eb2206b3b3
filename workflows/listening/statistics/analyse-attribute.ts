import { mean, sum } from "../../../base/statistics.ts";
import { type AdditiveModel, fitAdditiveModel, scatter } from "./additive-model.ts";
import { groupBy, pairsOf } from "./collections.ts";
import { whereFallsTo } from "./distributions/special-functions.ts";
import { studentisedRangeTail } from "./distributions/studentised-range.ts";
import { criticalT, fTail } from "./distributions/tails.ts";
import type { RatingTable } from "./rating-table.ts";
import type { AttributeStatistics, Effect, Pair, StimulusMean } from "./types.ts";

/** The level of every test, and the chance that an interval misses. */
export const SIGNIFICANCE = 0.05;

const MAX_NAMED_CELLS = 12;
const UNTESTED: Effect = { F: null, p: null, df: null, sumOfSquares: null, etaSquared: null, partialEtaSquared: null };

/** Whether a sum of squares is no more than rounding in the table's values could give. */
function isRounding(sumOfSquares: number, { cells }: RatingTable): boolean {
  return sumOfSquares <= 1e-24 * sum(cells.map((cell) => cell.value ** 2));
}

function stimulusMeans({ cells, stimuli }: RatingTable): StimulusMean[] {
  const byStimulus = groupBy(cells, (cell) => cell.stimulus);
  return stimuli.map((stimulus, index) => {
    const ratings = (byStimulus.get(index) ?? []).map((cell) => cell.value);
    const [listeners, centre] = [ratings.length, mean(ratings)];
    if (listeners < 2) return { stimulus, listeners, mean: centre, standardDeviation: null, interval: null, ratings };
    const standardDeviation = Math.sqrt(scatter(ratings) / (listeners - 1));
    const margin = (criticalT(SIGNIFICANCE, listeners - 1) * standardDeviation) / Math.sqrt(listeners);
    const interval: [number, number] = [centre - margin, centre + margin];
    return { stimulus, listeners, mean: centre, standardDeviation, interval, ratings };
  });
}

/** Why the table allows no test, if it allows none. */
function obstacleToTesting(table: RatingTable, model: AdditiveModel | undefined): string | undefined {
  if (table.cells.length === 0) return "Nobody rated it, so there is nothing to test.";
  if (table.listeners.length === 1) {
    return "There is only one listener, so no test is possible: it takes at least two to tell a difference between stimuli from chance.";
  }
  if (table.stimuli.length === 1) return "There is only one stimulus, so there is nothing to compare it with.";
  if (!model) {
    return "Some stimuli share no listener with the rest, so stimuli cannot be told from listeners. Have listeners rate the same stimuli.";
  }
  if (isRounding(model.sumsOfSquares.total, table)) {
    return "The ratings are constant: everyone gave everything the same rating, so there is no variance to analyse.";
  }
  if (model.residualDf === 0) return "So many ratings are missing that none is left to estimate the error from.";
  if (isRounding(model.sumsOfSquares.residual, table)) {
    return "The listeners agree exactly on every difference between stimuli, so the residual variance is zero and F is undefined.";
  }
  return undefined;
}

function testEffect(sumOfSquares: number, df: number, model: AdditiveModel): Effect & { F: number } {
  const { residual, total } = model.sumsOfSquares;
  const F = sumOfSquares / df / (residual / model.residualDf);
  return {
    F,
    p: fTail(F, df, model.residualDf),
    df,
    sumOfSquares,
    etaSquared: sumOfSquares / total,
    partialEtaSquared: sumOfSquares / (sumOfSquares + residual),
  };
}

/** Tukey's honestly significant difference on the model's residual; with missing cells, in Kramer's form. */
function testPairs(stimuli: string[], model: AdditiveModel): Pair[] {
  const rangeTail = studentisedRangeTail(stimuli.length, model.residualDf);
  const criticalRange = whereFallsTo(SIGNIFICANCE, rangeTail);
  const residualVariance = model.sumsOfSquares.residual / model.residualDf;
  return pairsOf([...stimuli.keys()]).map(([a, b]) => {
    const difference = effectDifference(model, a, b);
    const standardError = Math.sqrt((residualVariance * model.differenceVariance(a, b)) / 2);
    const p = rangeTail(Math.abs(difference) / standardError);
    const margin = criticalRange * standardError;
    return { a: stimuli[a], b: stimuli[b], difference, p, interval: [difference - margin, difference + margin] };
  });
}

function untestedPairs(stimuli: string[], model: AdditiveModel | undefined): Pair[] {
  return pairsOf([...stimuli.keys()]).map(([a, b]) => {
    const difference = model ? effectDifference(model, a, b) : null;
    return { a: stimuli[a], b: stimuli[b], difference, p: null, interval: null };
  });
}

/** Equal means differ by exactly zero, and not by what rounding left in the fit. */
function effectDifference({ effects, sumsOfSquares }: AdditiveModel, a: number, b: number): number {
  const difference = effects[a] - effects[b];
  return difference ** 2 <= 1e-24 * sumsOfSquares.total ? 0 : difference;
}

/** ε = (tr S)² / ((k − 1)·tr S²), where S is the k × k covariance of a complete table's residuals. */
function greenhouseGeisser(F: number, model: AdditiveModel): AttributeStatistics["greenhouseGeisser"] {
  const columns = [...model.effects.keys()];
  const products = columns.flatMap((a) => columns.map((b) => sum(model.residuals.map((row) => row[a] * row[b]))));
  const df = columns.length - 1;
  const epsilon = model.sumsOfSquares.residual ** 2 / (df * sum(products.map((product) => product ** 2)));
  return { epsilon, p: fTail(F, epsilon * df, epsilon * model.residualDf) };
}

/** The residual of the cell means against the scatter of repeats, where every cell has as many repeats as the rest. */
function testInteraction(table: RatingTable, model: AdditiveModel): AttributeStatistics["interaction"] {
  const count = table.cells[0].repeats.length;
  const error = sum(table.cells.map((cell) => scatter(cell.repeats)));
  if (table.cells.some((cell) => cell.repeats.length !== count) || isRounding(error, table)) return null;
  const [df, errorDf] = [model.residualDf, table.cells.length * (count - 1)];
  const F = (count * model.sumsOfSquares.residual) / df / (error / errorDf);
  return { F, p: fTail(F, df, errorDf), df, errorDf };
}

function noteOnRepeats({ cells, listeners, stimuli }: RatingTable): string | undefined {
  if (cells.every((cell) => cell.repeats.length === 1)) return undefined;
  const [commonest] = [...groupBy(cells, (cell) => cell.repeats.length)].sort(([, a], [, b]) => b.length - a.length)[0];
  const exceptions = cells
    .filter((cell) => cell.repeats.length !== commonest)
    .map((cell) => `${listeners[cell.listener]} on ${stimuli[cell.stimulus]} (${cell.repeats.length})`);
  const usual = `Each listener rated each stimulus ${commonest === 1 ? "once" : `${commonest} times`}`;
  const unusual = exceptions.length > 0 ? `, except ${listSome(exceptions)}` : "";
  return `${usual}${unusual}. Repeats are averaged, so that each listener counts once.`;
}

function noteOnMissing({ missing }: RatingTable): string | undefined {
  if (missing.length === 0) return undefined;
  return (
    `Missing ratings: ${listSome(missing.map(({ listener, stimulus }) => `${listener} on ${stimulus}`))}. None is ` +
    "filled in: means are of the ratings given, and tests and differences are fitted to them by least squares."
  );
}

function listSome(cells: string[]): string {
  const rest = cells.length > MAX_NAMED_CELLS ? ` and ${cells.length - MAX_NAMED_CELLS} more` : "";
  return cells.slice(0, MAX_NAMED_CELLS).join(", ") + rest;
}

/** Means, the two-way analysis of variance (stimulus × listener), and Tukey's test of each pair of stimuli. */
export function analyseAttribute(table: RatingTable): AttributeStatistics {
  const { cells, listeners, stimuli, missing } = table;
  const model = cells.length > 0 ? fitAdditiveModel(cells, stimuli.length) : undefined;
  const obstacle = obstacleToTesting(table, model);
  const notes = [obstacle, noteOnMissing(table), noteOnRepeats(table)].flatMap((note) => note ?? []);
  const description = { means: stimulusMeans(table), missing, notes };
  if (obstacle || !model) {
    const untested = { stimulus: UNTESTED, listener: UNTESTED, pairs: untestedPairs(stimuli, model) };
    return { ...untested, residual: null, greenhouseGeisser: null, interaction: null, ...description };
  }

  const stimulus = testEffect(model.sumsOfSquares.stimulus, stimuli.length - 1, model);
  const isComplete = cells.length === listeners.length * stimuli.length;
  return {
    stimulus,
    listener: testEffect(model.sumsOfSquares.listener, listeners.length - 1, model),
    pairs: testPairs(stimuli, model),
    residual: { df: model.residualDf, sumOfSquares: model.sumsOfSquares.residual },
    greenhouseGeisser: isComplete ? greenhouseGeisser(stimulus.F, model) : null,
    interaction: testInteraction(table, model),
    ...description,
  };
}
