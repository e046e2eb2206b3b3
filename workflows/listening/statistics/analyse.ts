import { sum } from "../../../base/statistics.ts";
import { analyseAttribute, SIGNIFICANCE } from "./analyse-attribute.ts";
import { groupBy } from "./collections.ts";
import { binomialInterval, binomialTail } from "./distributions/tails.ts";
import { checkLimit } from "./limits.ts";
import { tabulate } from "./rating-table.ts";
import type { AbxStatistics, AbxTrial, BinomialTest, Rating, Statistics } from "./types.ts";

function checkSize(listenerCount: number, stimulusCounts: number[]): void {
  checkLimit("attributes", stimulusCounts.length);
  checkLimit("stimuli for one attribute", Math.max(...stimulusCounts));
  checkLimit("cells", listenerCount * sum(stimulusCounts));
  checkLimit("pairs of stimuli", sum(stimulusCounts.map((count) => (count * (count - 1)) / 2)));
}

/** The analysis of each attribute, by its name. */
export function analyseRatings(ratings: Rating[]): Statistics["attributes"] {
  const listeners = [...new Set(ratings.map((row) => row.listener))];
  const byAttribute = [...groupBy(ratings, (row) => row.attribute)];
  checkSize(
    listeners.length,
    byAttribute.map(([, rows]) => new Set(rows.map((row) => row.stimulus)).size),
  );
  return Object.fromEntries(byAttribute.map(([name, rows]) => [name, analyseAttribute(tabulate(rows, listeners))]));
}

/** The exact, one-sided test against guessing. */
function binomialTest(answers: AbxTrial[]): BinomialTest {
  const [correct, trials] = [answers.filter((answer) => answer.correct).length, answers.length];
  const interval = binomialInterval(correct, trials, SIGNIFICANCE);
  return { correct, trials, p: binomialTail(correct, trials, 0.5), interval };
}

/** For each pair of stimuli, whichever was called A: the test of all its trials, and of each listener's. */
export function analyseAbx(trials: AbxTrial[]): AbxStatistics[] {
  const pairOf = ({ a, b }: AbxTrial): string => JSON.stringify([a, b].sort());
  checkLimit("ABX scores", new Set(trials.map((trial) => pairOf(trial) + trial.listener)).size);
  const byPair = groupBy(trials, pairOf);
  return [...byPair.values()].map((answers) => {
    const byListener = [...groupBy(answers, (answer) => answer.listener)];
    const listeners = byListener.map(([listener, own]) => ({ listener, ...binomialTest(own) }));
    return { a: answers[0].a, b: answers[0].b, ...binomialTest(answers), listeners };
  });
}
