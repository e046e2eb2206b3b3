import type { SweptValue } from "../../../../workflows/batch/types.ts";
import type { Report } from "../../../../workflows/report/types.ts";
import { axisTitle, formatFigure, formatRange, MAIN_FIGURES, recommendedRange } from "../../../shared/figures.ts";
import { markup } from "../../../shared/markup.ts";
import {
  type Content,
  commonUse,
  JND_NOTE,
  JUDGED_NOTE,
  muted,
  note,
  numberCell,
  numberHeading,
  parameterHeading,
  rowHeading,
  type Section,
  sideOf,
  table,
  textCell,
  textHeading,
  theRest,
  whole,
} from "../../parts.ts";
import { comparedCell, comparedHeading } from "./comparison.ts";

import { sweptKeys } from "./trends.ts";

const MAX_MISSING_ROWS = 30;

/** How far each parameter ranges over many designs, and which designs mark its ends. */
export function overview({ entries }: Report): Section {
  const use = commonUse(entries);
  const rows = MAIN_FIGURES.map((name) => {
    const known = entries
      .flatMap(
        (
          {
            averages: {
              [name]: { value },
            },
          },
          index,
        ) => (value === null ? [] : [{ value, index }]),
      )
      .sort((a, b) => a.value - b.value);
    const range = recommendedRange(use, name);
    const within = known.filter(({ value }) => sideOf(name, value, range) === "within");
    const ends = [known.at(0), known.at(-1)];
    return [
      parameterHeading(name),
      numberCell(formatFigure(name, entries[0].averages[name].value)),
      ends.map((end) => numberCell(formatFigure(name, end?.value ?? null), end && muted(` in no. ${end.index + 1}`))),
      use && [numberCell(range && formatRange(name, range)), numberCell(range && whole(within.length))],
    ];
  });
  const headings = ["Reference", "Lowest", "Highest", ...(use ? ["Recommended", "Designs within"] : [])];
  const clear = entries.filter(({ findingCount }) => findingCount === 0);
  const content = [
    markup(
      "p",
      {},
      `There are ${whole(entries.length)} designs, of which ${whole(clear.length)} ${clear.length === 1 ? "has" : "have"} no finding. `,
      `The reference is the first, ${entries[0].label}. It alone is shown in full, and a table at the end lists them all.`,
    ),
    table([textHeading("Parameter"), headings.map(numberHeading)], rows),
    note(
      "Each figure is a mean over a design's seats. ",
      entries.some((entry) => entry.use)
        ? "A finding is a figure outside its range, or an echo."
        : "No use was given for the room, so the only findings are echoes.",
    ),
  ];
  return { title: "Overview", content };
}

function sweptText(value: SweptValue | undefined): string {
  return typeof value === "number" ? String(Number(value.toPrecision(4))) : String(value ?? "–");
}

export function allDesigns({ entries }: Report): Section {
  const keys = sweptKeys(entries);
  // A sweep's names only repeat its values.
  const goesByValues = new Set(entries.map(({ swept }) => JSON.stringify([...swept]))).size === entries.length;
  const rows = entries.map(
    ({ label, swept, averages, use, findingCount, warningCount }, index): Content => [
      numberCell(muted(String(index + 1))),
      markup(
        "th",
        { scope: "row", title: goesByValues && label },
        goesByValues ? keys.map((key) => sweptText(swept.get(key))).join(", ") : label,
      ),
      MAIN_FIGURES.map((name) =>
        comparedCell(name, averages[name], use, index ? entries[0].averages[name] : undefined),
      ),
      numberCell(String(findingCount), warningCount > 0 && " !"),
    ],
  );
  const headings = [
    numberHeading("No."),
    textHeading("Design"),
    MAIN_FIGURES.map(axisTitle).map(comparedHeading),
    numberHeading("Findings"),
  ];
  const content = [
    note(
      goesByValues && `A design goes by its values of ${new Intl.ListFormat("en-GB").format(keys)}. `,
      "Each mean is followed by its difference from the reference in JND. ",
      JND_NOTE,
      entries.some(({ use }) => use) && JUDGED_NOTE,
      entries.some(({ warningCount }) => warningCount > 0) && "! marks a design whose results.json has warnings.",
    ),
    markup("div", { class: "dense" }, table(headings, rows)),
  ];
  return { title: "All the designs", content };
}

export function missingJobs({ missing }: Report): Section {
  const rows = missing.slice(0, MAX_MISSING_ROWS).map(({ name, cause }) => [rowHeading(name), textCell(cause)]);
  const content = missing.length > 0 && [
    table([textHeading("Job"), textHeading("Why")], rows),
    note(theRest(missing.length, MAX_MISSING_ROWS, "the batch's batch.json")),
  ];
  return { title: "Jobs without a result", content };
}
