import type { Compliance } from "../../../acoustics/targets/judge.ts";
import type { Brief, Report } from "../../../workflows/report/types.ts";
import { FIGURES, formatFigure } from "../../shared/figures.ts";
import { markup } from "../../shared/markup.ts";
import { rangeGauge } from "../../shared/plots/range-gauge.ts";
import { likelyWithUnit, verdictLabel } from "../cells.ts";
import {
  badge,
  type Content,
  entryColour,
  isSideBySide,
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
} from "../parts.ts";
import { limitInWords, whereInWords } from "../wording/limits.ts";

export function brief(report: Report): Section {
  const title = "Against the brief";
  const briefs = report.detailed.flatMap((entry) => entry.brief ?? []);
  if (briefs.length === 0) return { title, content: undefined };
  const hasRanges = briefs.some(({ limits }) => limits.some(({ range }) => range));
  const content = [
    [...new Set(briefs.map(describeBrief))].map((text) => text && paragraph(text)),
    isSideBySide(report) ? comparedLimits(report) : limitsTable(briefs[0].limits, entryColour(report, 0)),
    note(
      hasRanges &&
        "The finished room should lie within each expected range nine times in ten. A limit is met if the whole range is within it, missed if none is, and otherwise too close to call. ",
      !isSideBySide(report) && "The green bar is the limit, and the dot the prediction. ",
      [...new Set(briefs.flatMap(({ source }) => source ?? []))].map(
        (source) => `Source of the limits: ${source.replace(/\.$/, "")}. `,
      ),
    ),
  ];
  return { title, content };
}

function describeBrief({ title, source, conditions }: Brief): string {
  return [...(source ? [`${title?.replace(/the brief$/, "the brief's own limits")}.`] : []), ...conditions].join(" ");
}

function limitName(limit: Compliance): Content {
  return [FIGURES[limit.parameter].title, " ", muted(`${limit.parameter} ${whereInWords(limit)}`.trim())];
}

function gauge(limit: Compliance, colour: string): Content {
  const { parameter, min, max } = limit;
  const [least, most] = [min, max].map((end) => (end === null ? undefined : Number(end.toPrecision(3))));
  const wanted = { min: least, max: most };
  return (min !== null || max !== null) && rangeGauge(parameter, wanted, [{ ...limit, error: null, colour }]);
}

function limitsTable(limits: readonly Compliance[], colour: string): Content {
  const hasRanges = limits.some(({ range }) => range);
  const rows = limits.map((limit) => [
    rowHeading(limitName(limit)),
    numberCell(limitInWords(limit)),
    hasRanges && numberCell(markup("b", {}, likelyWithUnit(limit.parameter, limit))),
    numberCell(formatFigure(limit.parameter, limit.value)),
    markup("td", { class: "gauge" }, gauge(limit, colour)),
    textCell(verdictLabel(limit.verdict)),
  ]);
  const figures = ["Wanted", ...(hasRanges ? ["Expected"] : []), "Predicted"].map(numberHeading);
  return table([textHeading("Limit"), figures, textCell(), textHeading("Verdict")], rows);
}

/** Limits that go by the volume may differ between designs, and then each has its own row. */
function comparedLimits(report: Report): Content {
  const keyOf = (limit: Compliance): string =>
    JSON.stringify([limit.parameter, whereInWords(limit), limitInWords(limit)]);
  const byKey = report.detailed.map(({ brief }) => new Map(brief?.limits.map((limit) => [keyOf(limit), limit])));
  const rows = [...new Map(byKey.flatMap((limits) => [...limits]))].map(([key, wanted]) => [
    rowHeading(limitName(wanted)),
    numberCell(limitInWords(wanted)),
    byKey.map((limits) => {
      const limit = limits.get(key);
      return limit
        ? markup(
            "td",
            { class: "judged" },
            markup("b", {}, likelyWithUnit(limit.parameter, limit)),
            " ",
            verdictLabel(limit.verdict),
          )
        : markup("td", { class: "judged" }, "–");
    }),
  ]);
  const letters = report.detailed.map((_, index) => markup("th", { class: "judged" }, badge(index)));
  const limits = table([textHeading("Limit"), numberHeading("Wanted"), letters], rows);
  return markup("div", { class: byKey.length > 4 && "dense" }, limits);
}
