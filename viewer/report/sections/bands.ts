import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import {
  isParameterName,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
} from "../../../acoustics/parameters/names.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { axisTitle, bandFigures, MAIN_FIGURES, recommendedRange, type ShownName } from "../../shared/figures.ts";
import { formatBand } from "../../shared/format.ts";
import { type BandPlot, bandPlot } from "../../shared/plots/band-plot.ts";
import { legend } from "../../shared/plots/legend.ts";
import { cellKey, figureCell, type Shown } from "../cells.ts";
import {
  type Content,
  columns,
  commonUse,
  entryColour,
  figure,
  isSideBySide,
  letterOf,
  note,
  type Section,
  THIRD,
  together,
} from "../parts.ts";
import { placeTable } from "../place-table.ts";
import { hasRanges } from "./parameters.ts";

const PLOTTED = MAIN_FIGURES.filter(isParameterName);

export function designsLegend(report: Report): Content {
  const designs = report.detailed.map(({ label }, index) => ({
    colour: entryColour(report, index),
    label: `${letterOf(index)}: ${label}`,
  }));
  return isSideBySide(report) && legend(designs);
}

export function bands(report: Report): Section {
  const { detailed } = report;
  const modalBands = detailed.flatMap(({ results }) => results.room.modalBands);
  const names = PLOTTED.filter((name) =>
    detailed.some(({ bandAverages }) => bandAverages[name].some(({ value }) => value !== null)),
  );
  const wanted = names.map((name) => wantedOf(report, name));
  const plots = names.map((name, place) => {
    const series = detailed.map((entry, index) => ({
      colour: entryColour(report, index),
      figures: entry.bandAverages[name],
    }));
    return figure(PARAMETERS[name].title, bandPlot({ size: THIRD, name, series, modalBands, ...wanted[place] }));
  });
  const reasons = detailed
    .flatMap(({ results }) => results.pairs)
    .flatMap((pair) =>
      PARAMETER_NAMES.flatMap((name) => bandFigures(pair, name).flatMap(({ reason }) => reason ?? [])),
    );
  const content = [
    together(
      designsLegend(report),
      columns(3, plots),
      note(
        `Means over the seats, with bars for ${hasRanges(report) ? "the expected range" : "one standard error"}. `,
        wanted.some(({ range, limits }) => range || limits) && "Green is what the brief or the room's use asks for. ",
        modalBands.length > 0 && "Hollow points lie below the Schroeder frequency, where single modes shape the sound.",
      ),
    ),
    bandTable(report, "Figure", (entry) => meansOf(entry, detailed.length <= 2 ? PARAMETER_NAMES : PLOTTED)),
    note(
      cellKey({ hasRanges: hasRanges(report), reference: isSideBySide(report) && "A" }),
      "Sabine's and Eyring's times are what theory gives for an evenly mixed sound field. ",
      [...new Set(reasons)].slice(0, 3).map((reason) => `Some values are missing because ${reason}. `),
    ),
  ];
  return { title: "Across the octave bands", content };
}

/** The first design's limits by band, or else the recommendation for a use that all share. */
function wantedOf({ detailed }: Report, name: ParameterName): Pick<BandPlot, "range" | "limits"> {
  const limits = (detailed[0].results.compliance ?? [])
    .filter(({ parameter, min, max }) => parameter === name && (min !== null || max !== null))
    .flatMap(({ band, meanOfBands = [], min, max }) =>
      (band === null ? meanOfBands : [band]).map((centreHz) => ({
        centreHz,
        min: min ?? undefined,
        max: max ?? undefined,
      })),
    );
  return limits.length > 0 ? { limits } : { range: recommendedRange(commonUse(detailed), name) };
}

export interface BandRow {
  label: string;
  name: ShownName;
  /** One for each band. */
  figures: readonly Shown[];
}

function meansOf({ bandAverages, results: { room } }: DetailedEntry, names: readonly ParameterName[]): BandRow[] {
  const byTheory = Object.entries({ "Sabine (s)": room.sabine, "Eyring (s)": room.eyring }).map(
    ([label, byBand]): BandRow => ({
      label,
      name: "T30",
      figures: BAND_CENTRES_HZ.map((centreHz) => ({ value: byBand[centreHz] })),
    }),
  );
  return [...names.map((name) => ({ label: axisTitle(name), name, figures: bandAverages[name] })), ...byTheory];
}

export function bandTable(report: Report, heading: string, rowsOf: (entry: DetailedEntry) => BandRow[]): Content {
  return placeTable<BandRow>(report, {
    heading,
    columns: BAND_CENTRES_HZ.map((centreHz) => formatBand(centreHz).replace(/(k?)$/, "\u00a0$1Hz")),
    rowsOf,
    namesOf: ({ label }) => [label],
    label: ({ label }) => label,
    cells: ({ name, figures }, reference) =>
      figures.map((each, band) => figureCell(name, each, { reference: reference?.figures[band] })),
  });
}
