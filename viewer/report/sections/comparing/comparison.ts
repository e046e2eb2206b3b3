import { PARAMETERS } from "../../../../acoustics/parameters/names.ts";
import type { PairResult } from "../../../../pipeline/formats/pair-result.ts";
import type { Entry, Report, SingleName } from "../../../../workflows/report/types.ts";
import {
  axisTitle,
  differenceInJnd,
  type Figure,
  formatRange,
  MAIN_FIGURES,
  recommendedRange,
  singleFigure,
} from "../../../shared/figures.ts";
import { formatNumber } from "../../../shared/format.ts";
import { type Markup, markup } from "../../../shared/markup.ts";
import { rangeGauge } from "../../../shared/plots/range-gauge.ts";
import {
  badge,
  type Content,
  commonUse,
  difference,
  entryColour,
  entryName,
  isHeard,
  JND_NOTE,
  JUDGED_NOTE,
  judged,
  muted,
  note,
  numberCell,
  numberHeading,
  rowHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
  theRest,
  together,
} from "../../parts.ts";
import { MAX_PAIR_ROWS } from "../parameters.ts";

/** What a listener would say of less of a parameter, and of more. */
const IMPRESSIONS: [SingleName, less: string, more: string][] = [
  ["T30", "drier", "more reverberant"],
  ["EDT", "drier", "more reverberant"],
  ["C80", "less clear in music", "clearer in music"],
  ["G", "quieter", "louder"],
  ["LF", "narrower", "wider"],
  ["STI", "harder to follow in speech", "easier to follow in speech"],
];

/** A value with its difference from the reference's. The reference's own cell has a blank in that place. */
export function comparedCell(name: SingleName, figure: Figure, use: Entry["use"], reference?: Figure): Markup {
  const jnds = reference === undefined ? markup("small", { class: "jnd" }) : difference(name, figure, reference);
  return numberCell(judged(name, figure.value, recommendedRange(use, name)), jnds);
}

export function comparedHeading(content: Content): Markup {
  return markup("th", { class: "number compared" }, content);
}

export function comparison(report: Report): Section {
  const [reference, ...others] = report.detailed;
  const verdicts = [
    "The reference, from which differences are taken.",
    ...others.map((other) => inWords(other, reference)),
  ];
  const designs = report.detailed.map(({ results }, index) =>
    markup(
      "li",
      {},
      markup("b", {}, entryName(report, index)),
      markup("p", {}, verdicts[index]),
      note(results.scene.description),
    ),
  );
  const content = [
    markup("ul", { class: "designs" }, designs),
    together(
      averagesTable(report),
      note(
        "Means over each design's own seats, each followed by its difference from A in JND. ",
        JND_NOTE,
        report.entries.some(({ use }) => use) && JUDGED_NOTE,
      ),
    ),
    pairsTable(report),
  ];
  return { title: "Comparison", content };
}

function inWords({ averages }: Entry, reference: Entry): string {
  // EDT speaks only where T30 cannot.
  const hasT30 = averages.T30.value !== null && reference.averages.T30.value !== null;
  const compared = IMPRESSIONS.filter(([name]) => name !== "EDT" || !hasT30).flatMap(([name, less, more]) => {
    const jnds = differenceInJnd(name, averages[name].value, reference.averages[name].value);
    return jnds === null ? [] : [{ name, size: Math.abs(jnds), word: jnds < 0 ? less : more }];
  });
  const list = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);
  const heard = compared
    .filter(({ name }) => isHeard(name, averages[name], reference.averages[name]))
    .sort((a, b) => b.size - a.size);
  if (compared.length === 0) return "It has no figure that A has too.";
  const names = list(compared.map(({ name }) => name));
  if (compared.every(({ size }) => size < 1)) return `It is within one JND of A in ${names}.`;
  if (heard.length === 0) return `In ${names}, its differences from A may be the tracing's noise. Trace more rays.`;
  return `Against A, it is ${list(heard.map(({ word, size }) => `${word} (${formatNumber(size, 1)}\u00a0JND)`))}.`;
}

function averagesTable(report: Report): Markup {
  const { entries } = report;
  // Past three designs there is no room for the ranges.
  const use = entries.length <= 3 ? commonUse(entries) : undefined;
  const rows = MAIN_FIGURES.map((name) => {
    const range = recommendedRange(use, name);
    const marks = entries.map(({ averages }, index) => ({ ...averages[name], colour: entryColour(report, index) }));
    return [
      rowHeading(
        markup("b", { class: "symbol wide" }, axisTitle(name)),
        entries.length <= 4 && muted(PARAMETERS[name].title),
      ),
      marks.map((mark, index) => comparedCell(name, mark, entries[index].use, index ? marks[0] : undefined)),
      use && [
        numberCell(range && formatRange(name, range)),
        markup("td", { class: "gauge" }, range && rangeGauge(name, range, marks)),
      ],
    ];
  });
  const letters = entries.map((_, index) => comparedHeading(badge(index)));
  return table([textHeading("Parameter"), letters, use && [numberHeading("Recommended"), textCell()]], rows);
}

/** The pairs that go by the same names in the reference and in another design. */
function pairsTable({ detailed }: Report): Content {
  const keyOf = ({ source, receiver }: PairResult): string => JSON.stringify([source, receiver]);
  const byKey = detailed.map(({ results }) => new Map(results.pairs.map((pair) => [keyOf(pair), pair])));
  const { pairs, sources } = detailed[0].results;
  const shared = pairs.filter((pair) => byKey.slice(1).some((others) => others.has(keyOf(pair))));
  if (shared.length === 0 || detailed.every(({ results }) => results.pairs.length === 1)) return undefined;
  const shownCount = Math.floor(MAX_PAIR_ROWS / detailed.length);
  const rows = shared.slice(0, shownCount).flatMap((reference) =>
    detailed.flatMap(({ use }, index) => {
      const pair = byKey[index].get(keyOf(reference));
      if (!pair) return [];
      const cells = MAIN_FIGURES.map((name) =>
        comparedCell(name, singleFigure(pair, name), use, index ? singleFigure(reference, name) : undefined),
      );
      const seat = index === 0 && [pair.receiver, sources.length > 1 && muted(` from ${pair.source}`)];
      return [[rowHeading(seat), textCell(badge(index)), cells]];
    }),
  );
  return [
    subheading("At each receiver"),
    table([textHeading("Receiver"), textCell(), MAIN_FIGURES.map(axisTitle).map(comparedHeading)], rows),
    note("Receivers are matched by name. ", theRest(shared.length, shownCount)),
  ];
}
