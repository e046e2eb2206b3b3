import type { AbxStatistics, AttributeStatistics, Interval } from "../../../workflows/listening/statistics/types.ts";
import { formatSigned } from "../../shared/format.ts";
import { type Children, type Markup, markup } from "../../shared/markup.ts";
import { plot, roundLimits, roundTicks } from "../../shared/plots/chart.ts";

const WIDTH = 440;
const NAMES_WIDTH = 130;
const ROW_HEIGHT = 30;
const MAX_NAME_LENGTH = 20;
/** Past this many stimuli, the figures no longer fit the cells of the grid of pairs. */
const MAX_GRID_STIMULI = 10;

interface Estimate {
  name: string;
  value: number;
  interval: Interval | null;
  /** What the estimate was made from. */
  observations: number[];
}

function rowMiddle(row: number): number {
  return (row + 0.5) * ROW_HEIGHT;
}

function shortened(name: string): string {
  let width = 0;
  // East Asian letters, from U+2E80 on, are twice as wide.
  const fitting = [...name].filter((letter) => {
    width += letter >= "\u2e80" ? 2 : 1;
    return width <= MAX_NAME_LENGTH;
  });
  return width > MAX_NAME_LENGTH ? `${fitting.slice(0, -1).join("")}…` : name;
}

function rowName(name: string, row: number): Markup {
  return markup(
    "text",
    { class: "name", x: NAMES_WIDTH - 12, y: rowMiddle(row) + 4, "text-anchor": "end" },
    shortened(name),
  );
}

function figure(rowCount: number, caption: string, ...drawing: Children<Markup>[]): Markup {
  const size = { width: WIDTH, height: rowCount * ROW_HEIGHT + 20 };
  return markup("figure", {}, plot(size, caption, drawing), markup("figcaption", { class: "muted small" }, caption));
}

/** Equal observations share a circle, whose area counts them. */
function observationMarks(observations: number[], x: (value: number) => number, cy: number): Markup[] {
  const counts = new Map<number, number>();
  for (const value of observations) counts.set(value, (counts.get(value) ?? 0) + 1);
  const unitRadius = Math.min(4.5, ROW_HEIGHT / 2 / Math.sqrt(observations.length));
  return [...counts].map(([value, count]) =>
    markup("circle", { class: "observation", cx: x(value), cy, r: unitRadius * Math.sqrt(count) }),
  );
}

/** A row for each estimate, with its interval, over one axis from `min` to `max`. */
function intervalPlot(estimates: Estimate[], min: number, max: number, caption: string, baseline?: number): Markup {
  const x = (value: number): number => NAMES_WIDTH + ((WIDTH - 14 - NAMES_WIDTH) * (value - min)) / (max - min);
  const bottom = estimates.length * ROW_HEIGHT;
  const upright = (kind: string, value: number): Markup =>
    markup("line", { class: kind, x1: x(value), x2: x(value), y1: 0, y2: bottom });
  const axis = roundTicks(min, max, 7).map(({ value, label }) => [
    upright("grid", value),
    markup("text", { x: x(value), y: bottom + 14, "text-anchor": "middle" }, label),
  ]);
  const rows = estimates.map(({ name, value, interval, observations }, row) => {
    const y = rowMiddle(row);
    return [
      rowName(name, row),
      observationMarks(observations, x, y),
      interval && markup("line", { class: "interval", x1: x(interval[0]), x2: x(interval[1]), y1: y, y2: y }),
      markup("circle", { class: "estimate", cx: x(value), cy: y, r: 4 }),
    ];
  });
  return figure(estimates.length, caption, axis, baseline !== undefined && upright("baseline", baseline), rows);
}

export function meansPlot({ means }: AttributeStatistics): Markup | undefined {
  if (means.length === 0) return undefined;
  const estimates = means.map(({ stimulus, mean, interval, ratings }) => ({
    name: stimulus,
    value: mean,
    interval,
    observations: ratings,
  }));
  const { min, max } = roundLimits(
    means.flatMap(({ ratings, interval }) => [...ratings, ...(interval ?? [])]),
    1,
  );
  return intervalPlot(estimates, min, max, "Means with 95 % intervals. Pale circles are the listeners' ratings.");
}

export function abxPlot(statistics: AbxStatistics): Markup {
  const estimates = [...statistics.listeners, { ...statistics, listener: "together" }].map(
    ({ listener, correct, trials, interval }) => ({
      name: listener,
      value: correct / trials,
      interval,
      observations: [],
    }),
  );
  return intervalPlot(estimates, 0, 1, "Share of right answers, with exact 95 % intervals. Guessing gives 0.5.", 0.5);
}

/** Every stimulus against every other. Columns go by the rows' numbers, which leaves room for long names. */
export function pairsPlot({ means, pairs }: AttributeStatistics, significance: number): Markup | undefined {
  const names = means.map(({ stimulus }) => stimulus);
  if (names.length > MAX_GRID_STIMULI || !pairs.some((pair) => pair.p !== null)) return undefined;
  const width = Math.min(60, (WIDTH - NAMES_WIDTH) / names.length);
  const columnMiddle = (column: number): number => NAMES_WIDTH + (column + 0.5) * width;
  const cell = (row: number, column: number, difference: number, differs: boolean): Markup => {
    const [x, y] = [columnMiddle(column), rowMiddle(row)];
    return markup(
      "g",
      { class: differs ? `pair ${difference > 0 ? "higher" : "lower"}` : "pair" },
      markup("rect", { x: x - width / 2, y: y - ROW_HEIGHT / 2, width, height: ROW_HEIGHT }),
      markup("text", { x, y: y + 4, "text-anchor": "middle" }, formatSigned(difference, 1)),
    );
  };
  const cells = pairs.map(({ a, b, difference, p }) => {
    if (difference === null || p === null) return undefined;
    const [first, second, differs] = [names.indexOf(a), names.indexOf(b), p < significance];
    return [cell(first, second, difference, differs), cell(second, first, -difference, differs)];
  });
  const labels = names.map((name, index) => [
    rowName(`${index + 1}. ${name}`, index),
    markup(
      "text",
      { x: columnMiddle(index), y: names.length * ROW_HEIGHT + 14, "text-anchor": "middle" },
      `${index + 1}`,
    ),
  ]);
  return figure(names.length, "Row less column. Coloured pairs differ by Tukey's test.", labels, cells);
}
