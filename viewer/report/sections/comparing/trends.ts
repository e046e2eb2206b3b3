import type { SweptValue } from "../../../../workflows/batch/types.ts";
import type { Entry, Report, SingleName } from "../../../../workflows/report/types.ts";
import { RECEIVER_COLOUR, SOURCE_COLOUR } from "../../../shared/colours.ts";
import { axisTitle, leastSpan, recommendedRange } from "../../../shared/figures.ts";
import { type Markup, markup } from "../../../shared/markup.ts";
import { type Axis, chart, roundLimits } from "../../../shared/plots/chart.ts";
import {
  type Content,
  columns,
  commonUse,
  named,
  note,
  type Section,
  subheading,
  THIRD,
  theRest,
  together,
} from "../../parts.ts";
import { sweptKeyInWords, sweptValueInWords } from "../../wording/settings.ts";

const TREND_FIGURES: SingleName[] = ["T30", "C80", "G"];
const SPEECH_TREND_FIGURES: SingleName[] = ["T30", "D50", "STI"];
const MAX_PLOTTED_KEYS = 4;
const MAX_NAMED_OPTIONS = 12;
/** Options whose names need more room than this along an axis are numbered. */
const AXIS_LETTERS = 33;

/** The keys that a sweep gave more than one value. */
export function sweptKeys(entries: readonly Entry[]): string[] {
  const keys = new Set(entries.flatMap(({ swept }) => [...swept.keys()]));
  return [...keys].filter((key) => entries.some(({ swept }) => swept.get(key) !== entries[0].swept.get(key)));
}

export function trends({ entries }: Report): Section {
  const keys = sweptKeys(entries);
  const use = commonUse(entries);
  const names = recommendedRange(use, "STI") ? SPEECH_TREND_FIGURES : TREND_FIGURES;
  const row = (title: string, values: readonly SweptValue[]): Markup => {
    const placed = axisFor(values);
    const plots = names.map((name) => trendPlot(name, entries, placed));
    return together(subheading(`Against ${title}`), columns(3, plots), note(placed.key));
  };
  const valuesOf = (key: string): SweptValue[] => entries.map(({ swept }) => swept.get(key) ?? null);
  const numbers = entries.map((_, index) => index + 1);
  const content = [
    keys.slice(0, MAX_PLOTTED_KEYS).map((key) => row(sweptKeyInWords(key), valuesOf(key))),
    keys.length === 0 && row("the design's number", numbers),
    note(
      "Each dot is a design's prediction, and the ringed one is the reference. ",
      use && "Green is the recommended range. ",
      theRest(keys.length, MAX_PLOTTED_KEYS, "the batch's own table"),
    ),
  ];
  return { title: "Trends", content };
}

interface PlacedValues {
  axis: Axis;
  /** One for each entry; null where it has no value. */
  places: (number | null)[];
  /** What the numbers on the axis stand for. */
  key?: Content;
}

function axisFor(values: readonly SweptValue[]): PlacedValues {
  if (values.every((value) => value === null || typeof value === "number")) {
    const known = values.filter((value) => value !== null);
    return { axis: roundLimits(known, new Set(known).size > 1 ? 0 : 1), places: [...values] };
  }
  const options = [...new Set(values.filter((value) => value !== null))];
  const places = values.map((value) => (value === null ? null : options.indexOf(value) + 1));
  const axis = { min: 0.5, max: options.length + 0.5 };
  const labels = options.map(sweptValueInWords);
  const fitsAxis = labels.every((label) => label.length * labels.length <= AXIS_LETTERS);
  if (labels.length > MAX_NAMED_OPTIONS) return { axis, places, key: "The options go by their order in the table." };
  const ticks = labels.map((label, index) => ({ value: index + 1, label: fitsAxis ? label : String(index + 1) }));
  const key = fitsAxis ? undefined : labels.map((label, index) => named(String(index + 1), label));
  return { axis: { ...axis, ticks }, places, key };
}

function trendPlot(name: SingleName, entries: readonly Entry[], { axis, places }: PlacedValues): Markup {
  const points = entries.flatMap(
    (
      {
        averages: {
          [name]: { value },
        },
      },
      index,
    ) => {
      const place = places[index];
      return value === null || place === null ? [] : [{ place, value, index }];
    },
  );
  const values = points.map(({ value }) => value);
  const range = recommendedRange(commonUse(entries), name);
  const limits = roundLimits([...values, range?.min ?? NaN, range?.max ?? NaN], leastSpan(name, values));
  const frame = { size: THIRD, label: `${name} of every design`, x: axis, y: { ...limits, title: axisTitle(name) } };
  return chart(frame, ({ x, y }) => {
    const [top, bottom] = [y(range?.max ?? Infinity), y(range?.min ?? -Infinity)];
    // Strokes of no length are dots, at a sixth of the size of circles.
    const dots = new Set(points.map(({ place, value }) => `M${x(place).toFixed(1)} ${y(value).toFixed(1)}h0`));
    const reference = points.find(({ index }) => index === 0);
    return [
      range &&
        markup("rect", {
          class: "range",
          x: x(-Infinity),
          y: top,
          width: x(Infinity) - x(-Infinity),
          height: bottom - top,
        }),
      markup("path", {
        d: [...dots].join(""),
        stroke: RECEIVER_COLOUR,
        "stroke-width": points.length > 60 ? 3 : 5,
        "stroke-linecap": "round",
      }),
      reference &&
        markup("circle", {
          cx: x(reference.place),
          cy: y(reference.value),
          r: 5,
          fill: "none",
          stroke: SOURCE_COLOUR,
          "stroke-width": 1.5,
        }),
    ];
  });
}
