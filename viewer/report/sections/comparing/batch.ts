import { counted, listed } from "../../../../base/wording.ts";
import type { Report } from "../../../../workflows/report/types.ts";
import { axisTitle, formatRange, MAIN_FIGURES, recommendedRange } from "../../../shared/figures.ts";
import { markup } from "../../../shared/markup.ts";
import { cellKey, figureCell, likelyWithUnit, parameterHeading, verdictClass, verdictLabel } from "../../cells.ts";
import {
  type Content,
  commonUse,
  muted,
  note,
  numberCell,
  numberHeading,
  paragraph,
  rowHeading,
  type Section,
  table,
  textCell,
  textHeading,
  theRest,
  together,
  whole,
} from "../../parts.ts";
import { inPlainWords } from "../../wording/messages.ts";
import { sweptKeyInWords, sweptValueInWords } from "../../wording/settings.ts";
import { caveats } from "../caveats.ts";
import { hasRanges } from "../parameters.ts";
import { briefInWords, verdictBox, views } from "../verdict.ts";
import { sweptKeys } from "./trends.ts";

const MAX_MISSING_ROWS = 30;
const MAX_NAMED_DESIGNS = 12;

export function batchVerdict(report: Report): Section {
  const { entries } = report;
  const [met, close, missed, unjudged] = ["met", "close", "missed", "unjudged"].map((kind) =>
    entries.flatMap(({ brief }, index) => (verdictClass(brief?.verdict) === kind ? String(index + 1) : [])),
  );
  const briefs = entries.flatMap(({ brief }) => brief ?? []);
  const isOneBrief = briefs.every(({ name, title }) => name === briefs[0].name && title === briefs[0].title);
  const name = isOneBrief ? briefs[0]?.name : "the brief";
  const all = counted(entries.length, "design");
  const sentence =
    briefs.length === 0
      ? `No brief was set, so the ${all} are compared but not judged.`
      : met.length === 0
        ? `None of the ${all} ${missed.length === entries.length ? "meets" : "is sure to meet"} ${name}.`
        : `${whole(met.length)} of the ${all} ${met.length === 1 ? "meets" : "meet"} ${name}.`;
  const groups = Object.entries({ Met: met, "Too close to call": close, Missed: missed, "Not judged": unjudged })
    .filter(([, numbers]) => numbers.length > 0 && numbers.length < entries.length)
    .map(
      ([words, numbers]) =>
        `${words}: ${numbers.length > MAX_NAMED_DESIGNS ? counted(numbers.length, "design") : `no.\u00a0${listed(numbers)}`}. `,
    );
  const content = [
    verdictBox(
      met.length > 0 ? "met" : close.length > 0 ? "close" : missed.length > 0 ? "missed" : "unjudged",
      sentence,
      paragraph(groups, isOneBrief && briefInWords({ brief: briefs[0] })),
      paragraph("The first design is the reference for all differences, and it alone is shown in full."),
    ),
    caveats(report),
    views(report),
  ];
  return { title: "Verdict", content };
}

/** How far each parameter ranges over many designs, and which designs mark its ends. */
export function overview(report: Report): Section {
  const { entries } = report;
  const use = commonUse(entries);
  const rows = MAIN_FIGURES.map((name) => {
    const known = entries
      .map(({ averages }, index) => ({ ...averages[name], index }))
      .filter(({ value }) => value !== null)
      .sort((a, b) => Number(a.value) - Number(b.value));
    const range = recommendedRange(use, name);
    return [
      parameterHeading(name),
      numberCell(likelyWithUnit(name, entries[0].averages[name])),
      [known.at(0), known.at(-1)].map((end) =>
        numberCell(end ? [likelyWithUnit(name, end), muted(` in no. ${end.index + 1}`)] : "–"),
      ),
      use && numberCell(range && formatRange(name, range)),
    ];
  });
  const headings = ["Reference", "Lowest", "Highest", ...(use ? ["Recommended"] : [])];
  const content = [
    table([textHeading("Figure"), headings.map(numberHeading)], rows),
    note(
      "Each figure is a mean over a design's seats. ",
      hasRanges(report) && "The finished room should lie within each range nine times in ten.",
    ),
  ];
  return { title: "Overview", content: together(content) };
}

/** As many as fit across a page, with their ranges. */
const TABLED_FIGURES = ["T30", "EDT", "C80", "G", "STI"] as const;

export function allDesigns(report: Report): Section {
  const { entries } = report;
  const keys = sweptKeys(entries);
  // A sweep's names only repeat its values.
  const goesByValues = new Set(entries.map(({ swept }) => JSON.stringify([...swept]))).size === entries.length;
  const rows = entries.map(
    ({ label, swept, averages, use, brief, converged, findingCount }, index): Content => [
      numberCell(muted(String(index + 1))),
      rowHeading(
        goesByValues ? keys.map((key) => sweptValueInWords(swept.get(key))).join("; ") : label,
        !converged && " †",
        brief && markup("small", {}, " ", verdictLabel(brief.verdict)),
      ),
      TABLED_FIGURES.map((name) =>
        figureCell(name, averages[name], {
          wanted: recommendedRange(use, name),
          reference: index > 0 ? entries[0].averages[name] : undefined,
        }),
      ),
      numberCell(String(findingCount)),
    ],
  );
  const headings = [
    numberHeading("No."),
    textHeading("Design"),
    [...TABLED_FIGURES.map(axisTitle), "Findings"].map(numberHeading),
  ];
  const content = [
    note(
      goesByValues && `A design goes by its ${keys.map(sweptKeyInWords).join("; ")}. `,
      cellKey({ hasRanges: hasRanges(report), hasUse: entries.some(({ use }) => use), reference: "no. 1" }),
      entries.some(({ converged }) => !converged) && "† did not converge.",
    ),
    markup("div", { class: "dense" }, table(headings, rows)),
  ];
  return { title: "All the designs", content };
}

export function missingJobs({ missing }: Report): Section {
  const rows = missing
    .slice(0, MAX_MISSING_ROWS)
    .map(({ name, cause }) => [rowHeading(name), textCell(inPlainWords(cause))]);
  const content = missing.length > 0 && [
    table([textHeading("Design"), textHeading("Why")], rows),
    note(theRest(missing.length, MAX_MISSING_ROWS, "the batch's own list")),
  ];
  return { title: "Designs without a result", content };
}
