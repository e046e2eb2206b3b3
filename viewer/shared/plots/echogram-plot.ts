import { BAND_CENTRES_HZ, BAND_COUNT, decibels } from "../../../acoustics/bands.ts";
import { type ExactEnergy, exactEnergies, isBent } from "../../../acoustics/parameters/exact-energies.ts";
import { onsetSeconds } from "../../../acoustics/parameters/onset.ts";
import type { Histogram, SoundField } from "../../../acoustics/sound-field.ts";
import { SOURCE_COLOUR } from "../colours.ts";
import { type Markup, markup } from "../markup.ts";
import { chart, pathThrough, type Size } from "./chart.ts";

const RANGE_DB = 40;
const COLUMN_COUNT = 100;
/** More would be a solid block, and slow to draw. */
const MAX_STEMS = 300;

export interface EchogramPlot {
  size: Size;
  field: SoundField;
  band: number;
  colour: string;
  spanSeconds: number;
  /** The index, among the field's `exactEnergies`, of an arrival to mark. */
  picked?: number;
}

/** The indices of the `count` strongest arrivals in a band up to `endSeconds` from the emission, strongest first. */
export function strongestArrivals(
  arrivals: readonly ExactEnergy[],
  band: number,
  count: number,
  endSeconds = Infinity,
): number[] {
  return [...arrivals.keys()]
    .filter((index) => arrivals[index].timeSeconds <= endSeconds && arrivals[index].energy[band] > 0)
    .sort((a, b) => arrivals[b].energy[band] - arrivals[a].energy[band])
    .slice(0, count);
}

/**
 * Exact arrivals as stems, over the scattered sound in each millisecond. Those by way of an edge have hollow heads.
 * Levels are relative to the source at 1 m. Each stem has its index in `data-arrival`.
 */
export function echogramPlot({ size, field, band, colour, spanSeconds, picked }: EchogramPlot): Markup {
  const onset = onsetSeconds(field);
  const arrivals = exactEnergies(field);
  const stems = strongestArrivals(arrivals, band, MAX_STEMS, onset + spanSeconds);
  const scatteredDb = energyPerMillisecond(field.histogram, band, onset, spanSeconds).map(decibels);
  const levelDbOf = (index: number): number => decibels(arrivals[index].energy[band]);
  const topDb = 10 * Math.ceil(Math.max(-120, ...scatteredDb, ...stems.map(levelDbOf)) / 10 + 0.05);
  const floorDb = topDb - RANGE_DB;
  const spanMilliseconds = 1000 * spanSeconds;
  const shown = stems.filter((index) => index !== picked && levelDbOf(index) > floorDb).reverse();
  if (picked !== undefined && arrivals[picked]?.timeSeconds <= onset + spanSeconds) shown.push(picked);
  return chart(
    {
      size,
      label: `Echogram at ${BAND_CENTRES_HZ[band]} Hz`,
      x: { min: -0.02 * spanMilliseconds, max: spanMilliseconds, title: "Time after the first sound (ms)" },
      y: { min: floorDb, max: topDb, title: "Level (dB re the source at 1 m)" },
    },
    ({ x, y }) => [
      markup("path", {
        fill: colour,
        "fill-opacity": 0.16,
        d: pathThrough([
          [x(0), y(floorDb)],
          ...scatteredDb.map((db, column) => [x(((column + 0.5) * spanMilliseconds) / COLUMN_COUNT), y(db)] as const),
          [x(spanMilliseconds), y(floorDb)],
        ]),
      }),
      shown.map((index) => {
        const [across, top] = [x(1000 * Math.max(0, arrivals[index].timeSeconds - onset)), y(levelDbOf(index))];
        const isPicked = index === picked;
        const stemColour = isPicked ? SOURCE_COLOUR : colour;
        return markup(
          "g",
          { "data-arrival": index, fill: stemColour },
          markup("rect", { x: across - 4, y: top - 5, width: 8, height: y(floorDb) - top + 5, fill: "transparent" }),
          markup("path", {
            d: `M${across} ${y(floorDb)}V${top}`,
            stroke: stemColour,
            "stroke-width": isPicked ? 2 : 0.8,
          }),
          markup("circle", {
            cx: across,
            cy: top,
            r: isPicked ? 4 : 2,
            ...(isBent(arrivals[index]) && { fill: "#ffffff", stroke: stemColour }),
          }),
        );
      }),
    ],
  );
}

/** The histogram's mean in each of the plot's columns. */
function energyPerMillisecond(histogram: Histogram, band: number, fromSeconds: number, spanSeconds: number): number[] {
  const { startSeconds, binSeconds, energy } = histogram;
  const binAt = (column: number): number =>
    Math.max(0, Math.floor((fromSeconds + (column * spanSeconds) / COLUMN_COUNT - startSeconds) / binSeconds));
  return Array.from({ length: COLUMN_COUNT }, (_, column) => {
    const [first, end] = [binAt(column), Math.max(binAt(column) + 1, binAt(column + 1))];
    let total = 0;
    for (let bin = first; bin < end; bin++) total += energy[bin * BAND_COUNT + band] ?? 0;
    return total / (1000 * binSeconds * (end - first));
  });
}
