import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { isParameterName, PARAMETER_NAMES, PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { DetailedEntry, Report, SingleName } from "../../../workflows/report/types.ts";
import { RECEIVER_COLOUR } from "../../shared/colours.ts";
import {
  axisTitle,
  bandFigures,
  formatError,
  formatFigure,
  formatRange,
  MAIN_FIGURES,
  recommendedRange,
} from "../../shared/figures.ts";
import { formatBand, formatNumber } from "../../shared/format.ts";
import { markup } from "../../shared/markup.ts";
import { bandPlot } from "../../shared/plots/band-plot.ts";
import { legend } from "../../shared/plots/legend.ts";
import { rangeGauge } from "../../shared/plots/range-gauge.ts";
import {
  type Content,
  columns,
  commonUse,
  entryColour,
  figure,
  isSideBySide,
  JUDGED_NOTE,
  judged,
  letterOf,
  muted,
  note,
  numberCell,
  numberHeading,
  parameterHeading,
  rowHeading,
  type Section,
  subheading,
  THIRD,
  table,
  textCell,
  textHeading,
  theRest,
  together,
} from "../parts.ts";

export const MAX_PAIR_ROWS = 60;

const OTHER_FIGURES = PARAMETER_NAMES.filter((name) => !MAIN_FIGURES.includes(name));

export function parameters({ detailed: [entry] }: Report): Section {
  const content = [
    averagesTable(entry),
    note(
      "These are the single numbers of ISO 3382-1, and STI. ± is one standard error of the tracing. ",
      entry.use && ["The green bar is the recommended range. ", JUDGED_NOTE],
    ),
    entry.results.pairs.length > 1 && pairsTable(entry),
  ];
  return { title: "Parameters", content };
}

function averagesTable({ averages, use, results }: DetailedEntry): Content {
  const hasSpread = results.pairs.length !== 1;
  const row = (name: SingleName): Content => {
    const [{ value, error, least, most }, range] = [averages[name], recommendedRange(use, name)];
    const { decimals, unit } = PARAMETERS[name];
    const gauge = range && rangeGauge(name, range, [{ value, error, colour: RECEIVER_COLOUR }]);
    return [
      parameterHeading(name),
      numberCell(markup("b", {}, judged(name, value, range), value !== null && unit && ` ${unit}`)),
      numberCell(muted(formatError(name, error))),
      hasSpread && numberCell(least !== null && `${formatNumber(least, decimals)} to ${formatFigure(name, most)}`),
      use && [numberCell(range && formatRange(name, range)), markup("td", { class: "gauge" }, gauge)],
    ];
  };
  const headings = [
    textHeading("Parameter"),
    [hasSpread ? "Mean" : "Value", "Error", ...(hasSpread ? ["Over the seats"] : [])].map(numberHeading),
    use && [numberHeading("Recommended"), textCell()],
  ];
  return together(table(headings, [...MAIN_FIGURES, ...OTHER_FIGURES].map(row)));
}

function pairsTable({ use, results: { pairs, sources } }: DetailedEntry): Content {
  const hasLevels = pairs.some((pair) => pair.soundPressureLevelDb !== undefined);
  const shown = pairs.slice(0, MAX_PAIR_ROWS);
  const rows = shown.map((pair) => [
    sources.length > 1 && rowHeading(pair.source),
    rowHeading(pair.receiver, !pair.lineOfSight && " *"),
    numberCell(formatNumber(pair.distanceMetres, 1)),
    MAIN_FIGURES.map((name) => numberCell(judged(name, pair.singleNumbers[name], recommendedRange(use, name)))),
    hasLevels && numberCell(formatNumber(pair.soundPressureLevelDb, 1)),
  ]);
  const headings = [
    sources.length > 1 && textHeading("Source"),
    textHeading("Receiver"),
    ["Distance (m)", ...MAIN_FIGURES.map(axisTitle), ...(hasLevels ? ["SPL (dB)"] : [])].map(numberHeading),
  ];
  return [
    subheading("At each receiver"),
    table(headings, rows),
    note(
      shown.some((pair) => !pair.lineOfSight) && "* No direct sound arrives. ",
      theRest(pairs.length, MAX_PAIR_ROWS),
    ),
  ];
}

export function bands(report: Report): Section {
  const { detailed } = report;
  const modalBands = detailed.flatMap(({ results }) => results.room.modalBands);
  const use = commonUse(detailed);
  const names = MAIN_FIGURES.filter(isParameterName).filter((name) =>
    detailed.some(({ bandAverages }) => bandAverages[name].some(({ value }) => value !== null)),
  );
  const plots = names.map((name) => {
    const series = detailed.map((entry, index) => ({
      colour: entryColour(report, index),
      figures: entry.bandAverages[name],
    }));
    const range = recommendedRange(use, name);
    return figure(PARAMETERS[name].title, bandPlot({ size: THIRD, name, series, range, modalBands }));
  });
  const designs = detailed.map(({ label }, index) => ({
    colour: entryColour(report, index),
    label: `${letterOf(index)}: ${label}`,
  }));
  const content = [
    together(
      isSideBySide(report) && legend(designs),
      columns(3, plots),
      note(
        "Means over the seats, with bars of one standard error. ",
        use && "Green is the recommended range, over the bands that it applies to. ",
        modalBands.length > 0 && "Hollow points lie below the Schroeder frequency, where single modes shape the sound.",
      ),
    ),
    !isSideBySide(report) && bandTable(detailed[0]),
  ];
  return { title: "Across the octave bands", content };
}

function bandTable({ bandAverages, results: { room, pairs } }: DetailedEntry): Content {
  const row = (label: string, values: readonly (number | null)[], decimals: number): Content => [
    rowHeading(label),
    values.map((value) => numberCell(formatNumber(value, decimals))),
  ];
  const traced = PARAMETER_NAMES.map((name) => {
    const values = bandAverages[name].map(({ value }) => value);
    return row(axisTitle(name), values, PARAMETERS[name].decimals);
  });
  const byTheory = Object.entries({ "Sabine's T (s)": room.sabine, "Eyring's T (s)": room.eyring }).map(
    ([label, byBand]) => {
      const values = BAND_CENTRES_HZ.map((centreHz) => byBand[centreHz]);
      return row(label, values, 2);
    },
  );
  const reasons = pairs.flatMap((pair) =>
    PARAMETER_NAMES.flatMap((name) => bandFigures(pair, name).flatMap(({ reason }) => reason ?? [])),
  );
  return together(
    table([textHeading("Band (Hz)"), BAND_CENTRES_HZ.map(formatBand).map(numberHeading)], [...traced, ...byTheory]),
    note(
      "Sabine's and Eyring's times are what theory gives for an evenly mixed sound field. ",
      [...new Set(reasons)].slice(0, 3).map((reason) => `Some values are missing because ${reason}. `),
    ),
  );
}
