import { clamp } from "../../../base/clamp.ts";
import { formatNumber } from "../format.ts";
import { type Children, type Markup, markup } from "../markup.ts";

export interface Size {
  width: number;
  height: number;
}

export type Point = readonly [x: number, y: number];

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  min: number;
  max: number;
  title?: string;
  /** By default, round numbers. */
  ticks?: Tick[];
}

/** From values to pixels. Values past an axis are held at its end. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

/** The smallest step of 1, 2 or 5 times a power of ten that cuts `span` into at most `count` parts. */
function roundStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * ([1, 2, 5].find((multiple) => multiple * power * count >= span * (1 - 1e-9)) ?? 10);
}

export function roundTicks(min: number, max: number, count: number): Tick[] {
  if (!(max > min && Number.isFinite(max - min))) return [];
  const step = roundStep(max - min, count);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, index) => {
    const value = (first + index) * step;
    return { value, label: formatNumber(value, decimals) };
  });
}

/** Round limits that hold every finite value and are at least `leastSpan` apart. */
export function roundLimits(values: readonly number[], leastSpan: number): { min: number; max: number } {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return { min: 0, max: leastSpan };
  const least = finite.reduce((a, b) => Math.min(a, b));
  const most = finite.reduce((a, b) => Math.max(a, b));
  const padding = Math.max(0, leastSpan - (most - least)) / 2;
  const step = roundStep(most - least + 2 * padding, 8);
  // Amounts that cannot be negative get no negative axis.
  const low = least >= 0 ? Math.max(0, least - padding) : least - padding;
  return { min: Math.floor(low / step) * step, max: Math.ceil((most + padding) / step) * step };
}

export function pathThrough(points: readonly Point[]): string {
  return points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/** The root of any plot. `label` says what it shows to someone who cannot see it. */
export function plot(size: Size, label: string, ...children: Children<Markup>[]): Markup {
  const viewBox = `0 0 ${size.width} ${size.height}`;
  return markup("svg", { class: "plot", viewBox, role: "img", "aria-label": label }, children);
}

/** A plot with two axes and a grid, on which `draw` draws. */
export function chart(
  { size, label, x, y }: { size: Size; label: string; x: Axis; y: Axis },
  draw: (scales: Scales) => Children<Markup>,
): Markup {
  const [left, right] = [36, size.width - 10];
  const [top, bottom] = [y.title ? 22 : 8, size.height - (x.title ? 34 : 20)];
  const fraction = (axis: Axis, value: number): number => clamp((value - axis.min) / (axis.max - axis.min) || 0, 0, 1);
  const scales: Scales = {
    x: (value) => left + (right - left) * fraction(x, value),
    y: (value) => bottom - (bottom - top) * fraction(y, value),
  };
  const xTicks = x.ticks ?? roundTicks(x.min, x.max, Math.max(2, (right - left) / 55));
  const yTicks = y.ticks ?? roundTicks(y.min, y.max, Math.max(2, (bottom - top) / 24));
  return plot(
    size,
    label,
    yTicks.map(({ value, label }) => [
      markup("line", { class: "grid", x1: left, x2: right, y1: scales.y(value), y2: scales.y(value) }),
      markup("text", { x: left - 6, y: scales.y(value) + 4, "text-anchor": "end" }, label),
    ]),
    xTicks.map(({ value, label }) => [
      markup("line", { class: "axis", x1: scales.x(value), x2: scales.x(value), y1: bottom, y2: bottom + 4 }),
      markup("text", { x: scales.x(value), y: bottom + 16, "text-anchor": "middle" }, label),
    ]),
    markup("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }),
    y.title && markup("text", { x: 0, y: 10 }, y.title),
    x.title && markup("text", { x: right, y: size.height - 3, "text-anchor": "end" }, x.title),
    draw(scales),
  );
}
