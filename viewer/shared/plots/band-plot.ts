import { BAND_CENTRES_HZ, BAND_COUNT } from "../../../acoustics/bands.ts";
import type { Range } from "../../../acoustics/findings/uses.ts";
import { singleNumberBands } from "../../../acoustics/parameters/iso-3382.ts";
import { isParameterName, PARAMETERS } from "../../../acoustics/parameters/names.ts";
import {
  axisTitle,
  barOf,
  type Figure,
  type FigureName,
  formatError,
  formatFigure,
  formatLikely,
  leastSpan,
} from "../figures.ts";
import { formatBand } from "../format.ts";
import { type Markup, markup } from "../markup.ts";
import { type Axis, chart, pathThrough, roundLimits, type Scales, type Size } from "./chart.ts";

export interface BandSeries {
  colour: string;
  /** One for each band. */
  figures: readonly Figure[];
}

export interface BandPlot {
  size: Size;
  name: FigureName;
  series: readonly BandSeries[];
  /** Shaded over the bands that it applies to. */
  range?: Range;
  /** A target's, each shaded over the band whose centre it gives in Hz. */
  limits?: readonly (Range & { centreHz: number })[];
  /** Centres in Hz of the bands below the Schroeder frequency. Their points are hollow. */
  modalBands?: readonly number[];
}

export const BAND_AXIS: Axis = {
  min: -0.5,
  max: BAND_COUNT - 0.5,
  title: "Octave band (Hz)",
  ticks: BAND_CENTRES_HZ.map((centreHz, band) => ({ value: band, label: formatBand(centreHz) })),
};

/** A parameter against frequency, with bars for its ranges, or else for one standard error. */
export function bandPlot({ size, name, series, range, limits = [], modalBands = [] }: BandPlot): Markup {
  const extremes = series
    .flatMap(({ figures }) => figures)
    .flatMap((figure) => (figure.value === null ? [] : barOf(figure.value, figure)));
  const wanted = [range, ...limits].flatMap((each) => [each?.min ?? NaN, each?.max ?? NaN]);
  const ends = roundLimits([...extremes, ...wanted], leastSpan(name, extremes));
  const label = `${PARAMETERS[name].title} in each octave band`;
  return chart({ size, label, x: BAND_AXIS, y: { ...ends, title: axisTitle(name) } }, (scales) => [
    range && isParameterName(name) && rangeShade(range, singleNumberBands(name), scales),
    limits.map((limit) => rangeShade(limit, [(BAND_CENTRES_HZ as readonly number[]).indexOf(limit.centreHz)], scales)),
    series.map(({ colour, figures }) => [
      markup("path", { class: "curve", stroke: colour, d: brokenLine(figures, scales) }),
      figures.map((figure, band) => {
        const { value, error } = figure;
        if (value === null) return undefined;
        const [x, bottom, top] = [scales.x(band), ...barOf(value, figure).map(scales.y)];
        const doubt = figure.range ? `(${formatLikely(name, figure)})` : formatError(name, error);
        const fill = modalBands.includes(BAND_CENTRES_HZ[band]) ? "#ffffff" : colour;
        return markup(
          "g",
          { stroke: colour, "stroke-width": 1.25 },
          markup("title", {}, `${BAND_CENTRES_HZ[band]} Hz: ${formatFigure(name, value)} ${doubt}`),
          top !== bottom && markup("path", { d: `M${x - 5} ${top}h10m-5 0V${bottom}m-5 0h10` }),
          markup("circle", { cx: x, cy: scales.y(value), r: 2.75, fill }),
        );
      }),
    ]),
  ]);
}

function rangeShade({ min = -Infinity, max = Infinity }: Range, bands: readonly number[], { x, y }: Scales): Markup {
  const [left, right] = [x(Math.min(...bands) - 0.5), x(Math.max(...bands) + 0.5)];
  return markup("rect", { class: "range", x: left, y: y(max), width: right - left, height: y(min) - y(max) });
}

/** Neighbouring bands are joined only where both have a value. */
function brokenLine(figures: readonly Figure[], { x, y }: Scales): string {
  const stretches = figures.slice(1).map(({ value }, band) => {
    const before = figures[band].value;
    if (before === null || value === null) return "";
    return pathThrough([
      [x(band), y(before)],
      [x(band + 1), y(value)],
    ]);
  });
  return stretches.join("");
}
