import { BAND_CENTRES_HZ, type BandValues } from "../../../acoustics/bands.ts";
import { RECEIVER_COLOUR } from "../colours.ts";
import { formatNumber } from "../format.ts";
import { type Markup, markup } from "../markup.ts";
import { BAND_AXIS } from "./band-plot.ts";
import { chart, type Point, pathThrough, plot, type Size } from "./chart.ts";

const SMALL = { width: 72, height: 28 };

function describe(absorption: BandValues): string {
  const [low, middle, high] = [1, 4, 6].map(
    (band) => `${formatNumber(absorption[band], 2)} at ${BAND_CENTRES_HZ[band]} Hz`,
  );
  return `Absorbs ${low}, ${middle} and ${high}`;
}

/** Absorption against frequency, from 0 to 1, small enough for a row of a list. */
export function absorptionCurve(absorption: BandValues): Markup {
  const { width, height } = SMALL;
  const points = absorption.map(
    (value, band): Point => [(band * width) / (absorption.length - 1), 1 + (height - 2) * (1 - value)],
  );
  return plot(
    SMALL,
    describe(absorption),
    markup("rect", { width, height, rx: 2, fill: RECEIVER_COLOUR, "fill-opacity": 0.05 }),
    markup("path", { d: `${pathThrough(points)}V${height}H0Z`, fill: RECEIVER_COLOUR, "fill-opacity": 0.2 }),
    markup("path", { class: "curve", stroke: RECEIVER_COLOUR, d: pathThrough(points) }),
  );
}

/** A material that is being tried, over the one that it would replace. */
export function absorptionPlot(size: Size, tried: BandValues, present: BandValues): Markup {
  const axes = { x: BAND_AXIS, y: { min: 0, max: 1, title: "Absorption (dashed: as it is now)" } };
  return chart({ size, label: describe(tried), ...axes }, ({ x, y }) => {
    const through = (values: BandValues): string => pathThrough(values.map((value, band) => [x(band), y(value)]));
    return [
      markup("path", { class: "curve", stroke: "#8a9296", "stroke-dasharray": "3 4", d: through(present) }),
      markup("path", { class: "curve", stroke: RECEIVER_COLOUR, d: through(tried) }),
    ];
  });
}
