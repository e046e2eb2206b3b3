import { OFFICE_FIGURES } from "../../../acoustics/parameters/open-plan.ts";
import { listed } from "../../../base/wording.ts";
import type { DeskLine } from "../../../pipeline/formats/desk-line.ts";
import type { Report } from "../../../workflows/report/types.ts";
import { formatNumber, formatSigned } from "../../shared/format.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { chart, type Point, pathThrough, roundLimits } from "../../shared/plots/chart.ts";
import { columns, entryColour, figure, HALF, letterOf, note, numberCell, type Section, together } from "../parts.ts";
import { placeTable } from "../place-table.ts";
import { inPlainWords } from "../wording/messages.ts";
import { designsLegend } from "./bands.ts";

const NAMES = Object.keys(OFFICE_FIGURES) as (keyof typeof OFFICE_FIGURES)[];
const MAX_PLOTTED_LINES = 4;

const PLOTS = [
  { key: "speechLevelDb", caption: "Speech level", axis: "A-weighted level (dB)", leastSpan: 10 },
  { key: "STI", caption: "Intelligibility", axis: "STI", leastSpan: 0.4 },
] as const;

export function office(report: Report): Section {
  const title = "Open-plan office";
  const lines = report.detailed.flatMap(({ results }, index) =>
    (results.deskLines ?? []).map((line) => ({ ...line, index })),
  );
  if (lines.length === 0) return { title, content: undefined };
  const figures = placeTable<DeskLine>(report, {
    heading: "Line of desks",
    columns: NAMES.map((name) => `${OFFICE_FIGURES[name].title} (${OFFICE_FIGURES[name].unit})`),
    rowsOf: ({ results }) => results.deskLines ?? [],
    namesOf: ({ name }) => [name],
    label: ({ name }) => name,
    cells: (line, reference) =>
      NAMES.map((name) => {
        const [value, before = null] = [line[name], reference?.[name]];
        return numberCell(
          formatNumber(value, 1),
          value !== null && before !== null && markup("small", {}, ` (${formatSigned(value - before, 1)})`),
        );
      }),
  });
  const plots = [...new Set(lines.map(({ name }) => name))].slice(0, MAX_PLOTTED_LINES).map((name) => {
    const series = lines
      .filter((line) => line.name === name)
      .map(({ desks, index }) => ({ desks, colour: entryColour(report, index) }));
    return PLOTS.map((plotted) => figure(`${plotted.caption} along ${name}`, deskPlot(plotted, series)));
  });
  const remarks = lines.flatMap(({ name, notes, index }) =>
    notes.length > 0 ? { index, text: `${name}: ${notes.map(inPlainWords).join(" ")}` } : [],
  );
  const notes = [...new Set(remarks.map(({ text }) => text))].map((text) => {
    const letters = remarks.filter((remark) => remark.text === text).map(({ index }) => letterOf(index));
    return note(letters.length < report.detailed.length && `${listed(letters)}, `, text);
  });
  const content = [
    figures,
    note(
      "After ISO 3382-3. The decay rate is the fall in speech for each doubling of distance, so more is better. ",
      "Speech is under 45 dB past the comfort distance. Its STI is under 0.5 past the distraction distance, and under 0.2 past the privacy distance.",
    ),
    together(designsLegend(report), columns(2, plots)),
    notes,
  ];
  return { title, content };
}

function deskPlot(
  { key, caption, axis, leastSpan }: (typeof PLOTS)[number],
  series: readonly { desks: DeskLine["desks"]; colour: string }[],
): Markup {
  const curves = series.map(({ desks }) =>
    desks.flatMap((desk): Point[] => (desk[key] === null ? [] : [[desk.distanceMetres, desk[key]]])),
  );
  const [distances, values] = [0, 1].map((side) => curves.flat().map((point) => point[side]));
  const x = { ...roundLimits([0, ...distances], 4), title: "Distance from the talker (m)" };
  const y = { ...roundLimits(values, leastSpan), title: axis };
  return chart({ size: HALF, label: `${caption} against distance`, x, y }, (scales) =>
    curves.map((curve, index) => {
      const [points, { colour }] = [
        curve.map(([metres, value]): Point => [scales.x(metres), scales.y(value)]),
        series[index],
      ];
      return [
        markup("path", { class: "curve", stroke: colour, d: pathThrough(points) }),
        points.map(([cx, cy]) => markup("circle", { cx, cy, r: 2.75, fill: colour })),
      ];
    }),
  );
}
