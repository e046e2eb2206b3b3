import { SIGNIFICANCE } from "./analyse-attribute.ts";
import type {
  AbxStatistics,
  AttributeStatistics,
  BinomialTest,
  Effect,
  Interval,
  Section,
  TextTable,
} from "./types.ts";

type Row = TextTable["rows"][number];

const INTERVAL_HEADING = "95 % interval";

function fixed(value: number | null, decimals = 2): string {
  return value === null ? "-" : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

function formatInterval(interval: Interval | null): string {
  return interval ? `${fixed(interval[0])} to ${fixed(interval[1])}` : "-";
}

function formatP(p: number | null): string {
  return p !== null && p < 0.001 ? "<0.001" : fixed(p, 3);
}

function statedP(p: number): string {
  return p < 0.001 ? "p < 0.001" : `p = ${formatP(p)}`;
}

function isSignificant(p: number | null): boolean {
  return p !== null && p < SIGNIFICANCE;
}

function meansTable({ means }: AttributeStatistics): TextTable {
  const rows = means.map(({ stimulus, listeners, mean, standardDeviation, interval }) => ({
    cells: [stimulus, String(listeners), fixed(mean), fixed(standardDeviation), formatInterval(interval)],
  }));
  return { title: "Means", textColumns: 1, headings: ["stimulus", "listeners", "mean", "SD", INTERVAL_HEADING], rows };
}

function effectRow(name: string, { sumOfSquares, df, F, p, etaSquared, partialEtaSquared }: Effect): Row {
  const sizes = [fixed(etaSquared), fixed(partialEtaSquared)];
  return {
    cells: [name, fixed(sumOfSquares), fixed(df, 0), fixed(F), formatP(p), ...sizes],
    isSignificant: isSignificant(p),
  };
}

function varianceTable({ stimulus, listener, residual }: AttributeStatistics): TextTable {
  const rows = residual && [
    effectRow("stimulus", stimulus),
    effectRow("listener", listener),
    { cells: ["residual", fixed(residual.sumOfSquares), String(residual.df), "", "", "", ""] },
  ];
  const headings = ["source", "SS", "df", "F", "p", "η²", "partial η²"];
  return { title: "Analysis of variance", textColumns: 1, headings, rows: rows ?? [] };
}

function pairsTable({ pairs }: AttributeStatistics): TextTable {
  const rows = pairs.map(({ a, b, difference, interval, p }) => ({
    cells: [a, b, fixed(difference), formatInterval(interval), formatP(p)],
    isSignificant: isSignificant(p),
  }));
  return { title: "Pairs, by Tukey's HSD", textColumns: 2, headings: ["a", "b", "a - b", INTERVAL_HEADING, "p"], rows };
}

function attributeSummary(statistics: AttributeStatistics): string {
  const { stimulus, residual, pairs, greenhouseGeisser, interaction } = statistics;
  if (stimulus.p === null || !residual) return "Not tested.";
  const verdict = isSignificant(stimulus.p) ? "The stimuli differ" : "No difference between the stimuli is shown";
  const sentences = [`${verdict}: F(${stimulus.df}, ${residual.df}) = ${fixed(stimulus.F)}, ${statedP(stimulus.p)}.`];
  if (greenhouseGeisser && pairs.length > 1) {
    const { epsilon, p } = greenhouseGeisser;
    sentences.push(`With the Greenhouse–Geisser correction, ε = ${fixed(epsilon)} and ${statedP(p)}.`);
  }
  sentences.push(`Pairs that differ: ${pairs.filter((pair) => isSignificant(pair.p)).length} of ${pairs.length}.`);
  if (interaction) {
    const { df, errorDf, F, p } = interaction;
    sentences.push(`Stimulus × listener, against repeats: F(${df}, ${errorDf}) = ${fixed(F)}, ${statedP(p)}.`);
  }
  return sentences.join("\n");
}

export function attributeSection(name: string, statistics: AttributeStatistics): Section {
  const tables = [meansTable, varianceTable, pairsTable].map((table) => table(statistics));
  return {
    title: name,
    summary: attributeSummary(statistics),
    notes: statistics.notes,
    tables: tables.filter((table) => table.rows.length > 0),
  };
}

function binomialRow(name: string, { correct, trials, interval, p }: BinomialTest): Row {
  return {
    cells: [name, String(correct), String(trials), fixed(correct / trials), formatInterval(interval), formatP(p)],
    isSignificant: isSignificant(p),
  };
}

export function abxSection(statistics: AbxStatistics): Section {
  const { a, b, correct, trials, p, listeners } = statistics;
  const verdict = isSignificant(p) ? "They were told apart" : "No audible difference is shown";
  const rows = [...listeners.map((own) => binomialRow(own.listener, own)), binomialRow("together", statistics)];
  const headings = ["listener", "correct", "trials", "share", INTERVAL_HEADING, "p"];
  const isTooFew = !isSignificant(0.5 ** trials);
  return {
    title: `${a} against ${b}`,
    summary: `${verdict}: ${correct} of ${trials} correct, ${statedP(p)}.`,
    notes: isTooFew ? ["With so few trials, not even a perfect score would rule out guessing."] : [],
    tables: [{ title: "Exact binomial test against guessing", textColumns: 1, headings, rows }],
  };
}
