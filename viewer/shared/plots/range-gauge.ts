import type { Range } from "../../../acoustics/findings/uses.ts";
import { clamp } from "../../../base/clamp.ts";
import { barOf, type Figure, formatRange, leastSpan, type ShownName } from "../figures.ts";
import { type Markup, markup } from "../markup.ts";
import { plot } from "./chart.ts";

const SIZE = { width: 96, height: 14 };

/** A small bar that shows where figures, with their ranges or errors, lie against a recommended range. */
export function rangeGauge(name: ShownName, range: Range, marks: readonly (Figure & { colour: string })[]): Markup {
  const known = marks.flatMap(({ value, colour, ...rest }) =>
    value === null ? [] : [{ value, colour, bar: barOf(value, rest) }],
  );
  const places = [range.min, range.max, ...known.flatMap(({ bar }) => bar)].filter((place) => place !== undefined);
  const [least, most] = [Math.min(...places), Math.max(...places)];
  const margin = Math.max(0.25 * (most - least), 0.5 * leastSpan(name, places));
  const x = (value: number): number => SIZE.width * clamp((value - least + margin) / (most - least + 2 * margin), 0, 1);
  const [left, right] = [x(range.min ?? -Infinity), x(range.max ?? Infinity)];
  const label = `Recommended: ${formatRange(name, range)}`;
  return plot(
    SIZE,
    label,
    markup("title", {}, label),
    markup("path", { class: "axis", d: `M0 7H${SIZE.width}` }),
    markup("rect", { class: "range solid", x: left, y: 2, width: right - left, height: 10, rx: 3 }),
    known.map(({ value, bar, colour }) => [
      markup("path", { stroke: colour, "stroke-width": 2, d: `M${x(bar[0])} 7H${x(bar[1])}` }),
      markup("circle", { cx: x(value), cy: 7, r: 3.75, fill: colour, stroke: "#ffffff" }),
    ]),
  );
}
