/** One listener's judgement of one stimulus on one attribute; `null` where it was left blank. */
export interface Rating {
  listener: string;
  stimulus: string;
  attribute: string;
  rating: number | null;
}

/** One trial in which a listener tried to tell stimulus `a` from `b`. */
export interface AbxTrial {
  listener: string;
  a: string;
  b: string;
  correct: boolean;
}

/** What a table of answers holds: one kind or the other. */
export interface Judgements {
  ratings: Rating[];
  abxTrials: AbxTrial[];
  warnings: string[];
}

/** The ends of a 95 % confidence interval. */
export type Interval = [low: number, high: number];

/** A row of the analysis of variance. What cannot be worked out is `null`, and the attribute's `notes` say why. */
export interface Effect {
  F: number | null;
  p: number | null;
  df: number | null;
  sumOfSquares: number | null;
  etaSquared: number | null;
  partialEtaSquared: number | null;
}

export interface Pair {
  a: string;
  b: string;
  /** The rating of `a` less that of `b`. */
  difference: number | null;
  /** Tukey's p, which allows for all the pairs of the attribute. */
  p: number | null;
  interval: Interval | null;
}

export interface StimulusMean {
  stimulus: string;
  listeners: number;
  mean: number;
  standardDeviation: number | null;
  interval: Interval | null;
  /** Each listener's own rating, or the mean of their repeats. */
  ratings: number[];
}

export interface AttributeStatistics {
  stimulus: Effect;
  listener: Effect;
  pairs: Pair[];
  residual: { df: number; sumOfSquares: number } | null;
  /** The test of the stimuli again, without assuming sphericity. It needs a complete table. */
  greenhouseGeisser: { epsilon: number; p: number } | null;
  /** Whether listeners disagree about the stimuli by more than they differ from their own repeats. */
  interaction: { F: number; p: number; df: number; errorDf: number } | null;
  means: StimulusMean[];
  missing: { listener: string; stimulus: string }[];
  notes: string[];
}

export interface BinomialTest {
  correct: number;
  trials: number;
  /** The chance of so many right answers, or more, by guessing. */
  p: number;
  interval: Interval;
}

export interface AbxStatistics extends BinomialTest {
  a: string;
  b: string;
  listeners: (BinomialTest & { listener: string })[];
}

export interface Statistics {
  attributes: Record<string, AttributeStatistics>;
  abx: AbxStatistics[];
}

/** A table of results as text. Its first `textColumns` hold names, and the rest numbers. */
export interface TextTable {
  title: string;
  textColumns: number;
  headings: string[];
  rows: { cells: string[]; isSignificant?: boolean }[];
}

/** One attribute, or one ABX pair, as the terminal and the report both present it. */
export interface Section {
  title: string;
  /** The finding, in a sentence. */
  summary: string;
  notes: string[];
  tables: TextTable[];
}

export interface StatisticsReport {
  /** The name of the file of answers. */
  source: string;
  auralizeVersion: string;
  significance: number;
  warnings: string[];
  attributes: (Section & { statistics: AttributeStatistics })[];
  abx: (Section & { statistics: AbxStatistics })[];
}
