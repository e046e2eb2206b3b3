import { PARAMETER_NAMES } from "../../../acoustics/parameters/names.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import type { AveragedName, DetailedEntry, Report } from "../../../workflows/report/types.ts";
import {
  axisTitle,
  FIGURES,
  formatLikely,
  formatRange,
  MAIN_FIGURES,
  recommendedRange,
  singleFigure,
} from "../../shared/figures.ts";
import { formatNumber } from "../../shared/format.ts";
import { markup } from "../../shared/markup.ts";
import { rangeGauge } from "../../shared/plots/range-gauge.ts";
import { cellKey, figureCell, parameterHeading, type Shown } from "../cells.ts";
import {
  badge,
  type Content,
  commonUse,
  entryColour,
  isSideBySide,
  muted,
  note,
  numberCell,
  numberHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
} from "../parts.ts";
import { placeTable } from "../place-table.ts";

const ALL_FIGURES: AveragedName[] = [...new Set([...MAIN_FIGURES, ...PARAMETER_NAMES]), "BR", "ITDG"];

export function hasRanges({ detailed }: Report): boolean {
  return detailed.some(({ averages }) => averages.G.range);
}

export function parameters(report: Report): Section {
  const { detailed } = report;
  const names = ALL_FIGURES.filter(
    (name, place) => place < MAIN_FIGURES.length || detailed.some(({ averages }) => averages[name].value !== null),
  );
  const key = {
    hasRanges: hasRanges(report),
    hasUse: detailed.some(({ use }) => use),
    reference: isSideBySide(report) && "A",
  };
  const content = [
    [
      isSideBySide(report) ? comparedMeans(report, names) : means(report, names),
      note(
        "Means over the seats of the single numbers of ISO 3382-1, and of STI. ",
        isSideBySide(report)
          ? cellKey(key)
          : key.hasRanges && "The finished room should lie within each expected range nine times in ten. ",
        whyMissing(detailed),
      ),
    ],
    detailed.some(({ results }) => results.pairs.length > 1) && [
      subheading("At each receiver"),
      pairsTable(report),
      note(
        cellKey(key),
        detailed.some(({ results }) => results.pairs.some((pair) => !pair.lineOfSight)) &&
          "* The source is out of sight.",
      ),
    ],
  ];
  return { title: "The figures", content };
}

function whyMissing(entries: readonly DetailedEntry[]): string[] {
  const sentences = entries.flatMap(({ averages, results: { pairs } }) =>
    MAIN_FIGURES.flatMap((name) => {
      const reason = pairs[0] && averages[name].value === null && singleFigure(pairs[0], name).reason;
      return reason ? `There is no ${name}, because ${reason}. ` : [];
    }),
  );
  return [...new Set(sentences)];
}

function recommendation(report: Report, name: AveragedName): Content {
  const range = recommendedRange(commonUse(report.detailed), name);
  const marks = report.detailed.map(({ averages }, index) => ({
    ...averages[name],
    colour: entryColour(report, index),
  }));
  return [
    numberCell(range && formatRange(name, range)),
    markup("td", { class: "gauge" }, range && rangeGauge(name, range, marks)),
  ];
}

function means(report: Report, names: readonly AveragedName[]): Content {
  const [{ averages, use, results }] = report.detailed;
  const hasSpread = results.pairs.length !== 1;
  const rows = names.map((name) => {
    const { value, least, most, range } = averages[name];
    const [prediction, lowest, highest] = [value, least, most].map((each) =>
      formatNumber(each, FIGURES[name].decimals),
    );
    return [
      parameterHeading(name),
      hasRanges(report) && numberCell(range && markup("b", {}, formatLikely(name, averages[name]))),
      numberCell(prediction),
      hasSpread && numberCell(least !== null && muted(`${lowest} to ${highest}`)),
      use && recommendation(report, name),
    ];
  });
  const headings = [hasRanges(report) && "Expected", "Predicted", hasSpread && "Seat to seat", use && "Recommended"];
  return table([textHeading("Figure"), headings.map((text) => text && numberHeading(text)), use && textCell()], rows);
}

function comparedMeans(report: Report, names: readonly AveragedName[]): Content {
  const { detailed } = report;
  // Past three designs there is no room for the recommendations.
  const showsUse = detailed.length <= 3 && commonUse(detailed);
  const rows = names.map((name) => [
    parameterHeading(name),
    detailed.map(({ averages, use }, index) =>
      figureCell(name, averages[name], {
        wanted: recommendedRange(use, name),
        reference: index > 0 ? detailed[0].averages[name] : undefined,
      }),
    ),
    showsUse && recommendation(report, name),
  ]);
  const letters = detailed.map((_, index) => numberHeading(badge(index)));
  return table([textHeading("Figure"), letters, showsUse && [numberHeading("Recommended"), textCell()]], rows);
}

/** A pair's receiver, with its source if there is a choice. */
export function pairLabel({ detailed }: Report, { source, receiver }: PairResult): Content {
  return [
    receiver,
    detailed.some(({ results }) => results.sources.length > 1) && markup("small", {}, ` from ${source}`),
  ];
}

function pairsTable(report: Report): Content {
  const hasLevels = report.detailed.some(({ results }) =>
    results.pairs.some((pair) => pair.soundPressureLevelDb !== undefined),
  );
  const levelOf = (pair: PairResult): Shown => ({ value: pair.soundPressureLevelDb ?? null });
  return placeTable<PairResult>(report, {
    heading: "Receiver",
    columns: ["At (m)", ...MAIN_FIGURES.map(axisTitle), ...(hasLevels ? ["Level (dB)"] : [])],
    rowsOf: ({ results }) => results.pairs,
    namesOf: ({ source, receiver }) => [source, receiver],
    label: (pair) => pairLabel(report, pair),
    cells: (pair, reference, { use }) => [
      numberCell(!pair.lineOfSight && "* ", formatNumber(pair.distanceMetres, 1)),
      MAIN_FIGURES.map((name) =>
        figureCell(name, singleFigure(pair, name), {
          wanted: pair.stageSupport ? undefined : recommendedRange(use, name),
          reference: reference && singleFigure(reference, name),
        }),
      ),
      hasLevels && figureCell("G", levelOf(pair), { reference: reference && levelOf(reference) }),
    ],
  });
}
