import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { isForSpeech } from "../../../acoustics/findings/uses.ts";
import { HALL_FIGURE_NAMES, type HallFigureName } from "../../../acoustics/parameters/hall-figures.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { FIGURES } from "../../shared/figures.ts";
import { cellKey, figureCell, type Shown } from "../cells.ts";
import { commonUse, isSideBySide, note, type Section, subheading } from "../parts.ts";
import { placeTable } from "../place-table.ts";
import { type BandRow, bandTable } from "./bands.ts";
import { hasRanges, pairLabel } from "./parameters.ts";

function hallFigure(pair: PairResult, name: HallFigureName): Shown {
  return { value: pair.hallFigures?.[name] ?? null, range: name === "BR" ? pair.singleNumberRanges?.BR : undefined };
}

export function stage(report: Report): Section {
  const pairs = report.detailed.flatMap(({ results }) => results.pairs);
  const names = HALL_FIGURE_NAMES.filter((name) => pairs.some((pair) => hallFigure(pair, name).value !== null));
  const hasStage = pairs.some((pair) => pair.stageSupport);
  const isOfInterest = hasStage || !isForSpeech(commonUse(report.detailed));
  const content = names.length > 0 &&
    isOfInterest && [
      placeTable<PairResult>(report, {
        heading: "Receiver",
        columns: names.map((name) => FIGURES[name].title + (FIGURES[name].unit && ` (${FIGURES[name].unit})`)),
        rowsOf: ({ results }) => results.pairs,
        namesOf: ({ source, receiver }) => [source, receiver],
        label: (pair) => pairLabel(report, pair),
        cells: (pair, reference) =>
          names.map((name) =>
            figureCell(name, hallFigure(pair, name), { reference: reference && hallFigure(reference, name) }),
          ),
      }),
      note(
        cellKey({ hasRanges: hasRanges(report), reference: isSideBySide(report) && "A" }),
        "A bass ratio over 1 means that the bass rings for longer than the middle, which is heard as warmth. ",
        "The gap runs from the direct sound to the first reflection, and a short one makes a room seem intimate. ",
        hasStage && "Support is how much of their own sound comes back to players, 1 m from the source (ISO 3382-1).",
      ),
      hasStage && [subheading("Stage support by band"), bandTable(report, "Support (dB)", supportRows)],
    ];
  return { title: hasStage ? "Warmth, intimacy and stage support" : "Warmth and intimacy", content };
}

function supportRows({ results }: DetailedEntry): BandRow[] {
  return results.pairs.flatMap(({ source, receiver, stageSupport }) =>
    (stageSupport ? (["STearly", "STlate"] as const) : []).map((name) => ({
      label: `${FIGURES[name].title} of ${source} at ${receiver}`,
      name,
      figures: BAND_CENTRES_HZ.map((centreHz) => ({ value: stageSupport?.[name][centreHz] ?? null })),
    })),
  );
}
