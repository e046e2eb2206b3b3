import type { SystemDelay, SystemResult } from "../../../pipeline/formats/systems.ts";
import type { Report } from "../../../workflows/report/types.ts";
import { axisTitle } from "../../shared/figures.ts";
import { formatNumber } from "../../shared/format.ts";
import { markup } from "../../shared/markup.ts";
import { cellKey, figureCell } from "../cells.ts";
import { isSideBySide, note, numberCell, type Section, subheading } from "../parts.ts";
import { placeTable } from "../place-table.ts";

const CLARITY = ["STI", "C50", "C80", "D50"] as const;

const milliseconds = (seconds: number): string => formatNumber(1000 * seconds, 0);

export function systems(report: Report): Section {
  const atSeats = placeTable<SystemResult>(report, {
    heading: "Receiver",
    columns: ["Level (dB)", ...CLARITY.map(axisTitle), "Echo after (ms)", "STI with suggested delays"],
    rowsOf: ({ results }) => results.systems ?? [],
    namesOf: ({ system, receiver }) => [system, receiver],
    label: ({ system, receiver }) => [receiver, markup("small", {}, ` from ${system}`)],
    cells: ({ soundPressureLevelDb, singleNumbers, echoes, stiWithSuggestedDelays }, reference) => [
      figureCell(
        "G",
        { value: soundPressureLevelDb },
        { reference: reference && { value: reference.soundPressureLevelDb } },
      ),
      CLARITY.map((name) =>
        figureCell(
          name,
          { value: singleNumbers[name] },
          { reference: reference && { value: reference.singleNumbers[name] } },
        ),
      ),
      numberCell(
        echoes.flatMap((echo) => (echo.kind === "echo" ? milliseconds(echo.delaySeconds) : [])).join(", ") || "none",
      ),
      figureCell("STI", { value: stiWithSuggestedDelays }),
    ],
  });
  const delays = placeTable<SystemDelay>(report, {
    heading: "Loudspeaker",
    columns: ["As set (ms)", "Suggested (ms)"],
    rowsOf: ({ results }) => results.systemDelays ?? [],
    namesOf: ({ system, source }) => [system, source],
    label: ({ system, source }) => [source, markup("small", {}, ` in ${system}`)],
    cells: ({ delaySeconds, suggestedSeconds }) =>
      [delaySeconds, suggestedSeconds].map((seconds) => numberCell(milliseconds(seconds))),
  });
  const content = [
    atSeats && [
      atSeats,
      note(
        "These are predictions for all of a system's loudspeakers sounding together. The level is at 500 to 1000 Hz. ",
        cellKey({ hasRanges: false, reference: isSideBySide(report) && "A" }),
      ),
    ],
    delays && [subheading("Delays"), delays],
  ];
  return { title: "Sound systems", content };
}
