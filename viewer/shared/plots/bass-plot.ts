import type { Mode } from "../../../acoustics/low-band.ts";
import { INK_COLOUR, SOURCE_COLOUR } from "../colours.ts";
import { formatNumber } from "../format.ts";
import { type Markup, markup } from "../markup.ts";
import { type Axis, chart, pathThrough, roundLimits, type Size } from "./chart.ts";

const TICKS_HZ = [20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 700, 1000];
/** A null may be of any depth, and would squash the rest. */
const MAX_SPAN_DB = 50;

/** On a scale of octaves: give it `Math.log2` of a frequency. */
function frequencyAxis(fromHz: number, toHz: number): Axis {
  const shown = TICKS_HZ.filter((hertz) => hertz >= fromHz && hertz <= toHz);
  const ticks = shown.map((hertz) => ({ value: Math.log2(hertz), label: String(hertz) }));
  return { min: Math.log2(fromHz), max: Math.log2(toHz), title: "Frequency (Hz)", ticks };
}

export interface BassPlot {
  size: Size;
  series: readonly { colour: string; frequenciesHz: readonly number[]; levelsDb: readonly number[] }[];
  /** Each gets a faint line. */
  modes: readonly Mode[];
  markedHz?: number;
}

/** The level of a steady tone against its frequency. */
export function bassPlot({ size, series, modes, markedHz }: BassPlot): Markup {
  const frequenciesHz = series.flatMap((each) => each.frequenciesHz);
  const { min, max } = roundLimits(
    series.flatMap((each) => each.levelsDb),
    30,
  );
  const levels = { min: Math.max(min, max - MAX_SPAN_DB), max, title: "Level against 1 m in free field (dB)" };
  const frequencies = frequencyAxis(Math.min(...frequenciesHz), Math.max(...frequenciesHz));
  return chart({ size, label: "Low-frequency response", x: frequencies, y: levels }, ({ x, y }) => {
    const upright = (hertz: number, stroke: string, opacity: number): Markup =>
      markup("line", {
        x1: x(Math.log2(hertz)),
        x2: x(Math.log2(hertz)),
        y1: y(levels.min),
        y2: y(max),
        stroke,
        opacity,
      });
    return [
      modes.map(
        ({ frequencyHz }) => Math.log2(frequencyHz) > frequencies.min && upright(frequencyHz, INK_COLOUR, 0.15),
      ),
      markedHz !== undefined && upright(markedHz, SOURCE_COLOUR, 1),
      series.map(({ colour, frequenciesHz, levelsDb }) => {
        const d = pathThrough(levelsDb.map((levelDb, step) => [x(Math.log2(frequenciesHz[step])), y(levelDb)]));
        return markup("path", { class: "curve", stroke: colour, d });
      }),
    ];
  });
}

export interface ModePlot {
  size: Size;
  upToHz: number;
  series: readonly { colour: string; modes: readonly Mode[] }[];
}

/** A stem for each mode, as high as its decay time. The stronger the mode, the larger its dot. */
export function modePlot({ size, upToHz, series }: ModePlot): Markup {
  const all = series.flatMap(({ modes }) => modes);
  const loudestDb = Math.max(...all.map(({ levelDb }) => levelDb));
  const frequencies = frequencyAxis(Math.min(20, ...all.map(({ frequencyHz }) => frequencyHz)), upToHz);
  const decays = { ...roundLimits([0, ...all.map(({ decaySeconds }) => decaySeconds)], 0.5), title: "Decay time (s)" };
  return chart({ size, label: "Modes and their decay times", x: frequencies, y: decays }, ({ x, y }) =>
    series.map(({ colour, modes }) =>
      modes.map((mode) => {
        const [cx, cy] = [x(Math.log2(mode.frequencyHz)), y(mode.decaySeconds)];
        const r = Math.max(2, 5 - (loudestDb - mode.levelDb) / 6);
        return [
          markup("line", { x1: cx, x2: cx, y1: y(0), y2: cy, stroke: colour }),
          markup("circle", { cx, cy, r, fill: colour }, markup("title", {}, describeMode(mode))),
        ];
      }),
    ),
  );
}

const LOWEST_AUDIBLE_HZ = 20;

/** The modes that are most worth a map come first: those that can be heard, by their strength. */
export function byInterest(modes: readonly Mode[]): Mode[] {
  const isAudible = ({ frequencyHz }: Mode): number => Number(frequencyHz >= LOWEST_AUDIBLE_HZ);
  return modes.toSorted((a, b) => isAudible(b) - isAudible(a) || b.levelDb - a.levelDb);
}

export function describeMode({ frequencyHz, decaySeconds }: Mode): string {
  return `The mode at ${formatNumber(frequencyHz, 1)} Hz rings for ${formatNumber(decaySeconds, 2)} s.`;
}
