import { capitalised, listed } from "../../../base/wording.ts";
import type { Brief, DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { formatFigure, HEADLINES } from "../../shared/figures.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { leaningOf, likelyWithUnit, verdictClass, verdictLabel } from "../cells.ts";
import { paintOf } from "../drawing/paint.ts";
import { roomView } from "../drawing/room-view.ts";
import {
  type Content,
  columns,
  entryName,
  figure,
  HALF,
  isSideBySide,
  letterOf,
  muted,
  note,
  paragraph,
  type Section,
  THIRD,
  WHOLE_WIDTH,
} from "../parts.ts";
import { impression } from "../wording/impressions.ts";
import { headline, shortfalls, tally } from "../wording/limits.ts";
import { caveats } from "./caveats.ts";
import { markerKey } from "./room.ts";

const MAX_SHORTFALLS = 4;

export function verdict(report: Report): Section {
  const [first] = report.detailed;
  const content = isSideBySide(report)
    ? [comparedVerdict(report), caveats(report), views(report), designs(report)]
    : [loneVerdict(first), caveats(report), views(report), tiles(first), rangesNote(report)];
  return { title: "Verdict", content };
}

export function verdictBox(kind: string, sentence: string, ...more: Content[]): Markup {
  return markup("div", { class: `conclusion ${kind}` }, markup("p", { class: "headline" }, sentence), more);
}

/** Such as "The brief is DIN 18041 (2016), …". A brief's own limits need no introduction. */
export function briefInWords({ brief }: Pick<DetailedEntry, "brief">): string | false {
  return !!brief?.title && !!brief.source && `The brief is ${brief.title.replace(/the brief$/, "limits of its own")}. `;
}

function loneVerdict(entry: DetailedEntry): Markup {
  const { brief } = entry;
  if (!brief) {
    const unjudged = "Its figures are given, but they are not judged. ";
    return verdictBox("unjudged", "No brief was set for this room.", paragraph(unjudged, heardFaults(entry)));
  }
  const items = shortfalls(brief)
    .slice(0, MAX_SHORTFALLS)
    .map((sentence) => markup("li", {}, sentence));
  return verdictBox(
    verdictClass(brief.verdict),
    headline("the room", brief),
    paragraph(briefInWords(entry), tally(brief), " ", heardFaults(entry)),
    items.length > 0 && markup("ul", {}, items),
  );
}

/** What no limit covers, but a listener will notice. */
function heardFaults({ results: { findings } }: DetailedEntry): string | false {
  const echoCount = findings.filter(({ kind }) => kind === "echo").length;
  const faults = [
    ...(echoCount > 0 ? [echoCount === 1 ? "an echo" : "echoes"] : []),
    ...(findings.some(({ kind }) => kind === "boom" || kind === "hole") ? ["uneven bass"] : []),
  ];
  return faults.length > 0 && `The findings tell of ${listed(faults)}.`;
}

function comparedVerdict({ detailed }: Report): Markup {
  const lettersOf = (kind: string): string[] =>
    detailed.flatMap(({ brief }, index) => (verdictClass(brief?.verdict) === kind ? letterOf(index) : []));
  const [met, close, missed, unjudged] = ["met", "close", "missed", "unjudged"].map(lettersOf);
  const briefs = detailed.flatMap(({ brief }) => brief ?? []);
  if (briefs.length === 0)
    return verdictBox("unjudged", "No brief was set, so the designs are compared but not judged.");
  const isOneBrief = briefs.every(({ name, title }) => name === briefs[0].name && title === briefs[0].title);
  const name = isOneBrief ? briefs[0].name : "the brief that it was set";
  const say = (letters: string[], one: string, many: string): string | false =>
    letters.length > 0 &&
    `${letters.length === 1 ? "design" : "designs"} ${listed(letters)} ${letters.length === 1 ? one : many}`;
  const briefless = detailed.flatMap(({ brief }, index) => (brief ? [] : letterOf(index)));
  const plural = isOneBrief ? name : "their briefs";
  const opening =
    say(met, `meets ${name}`, `meet ${plural}`) ||
    (missed.length === detailed.length ? `no design meets ${name}` : `no design is sure to meet ${name}`);
  const others = [
    say(close, "is too close to call", "are too close to call"),
    missed.length < detailed.length && say(missed, "falls short", "fall short"),
    say(
      unjudged.filter((letter) => !briefless.includes(letter)),
      "cannot be judged in full",
      "cannot be judged in full",
    ),
    say(briefless, "has no brief", "have no brief"),
  ].filter((clause) => clause !== false);
  return verdictBox(
    met.length > 0 ? "met" : close.length > 0 ? "close" : missed.length > 0 ? "missed" : "unjudged",
    `${capitalised(opening)}.`,
    paragraph(
      others.length > 0 && `${capitalised(others.join("; "))}. `,
      isOneBrief && briefInWords({ brief: briefs[0] }),
    ),
  );
}

/** The room in each design that is shown in full and has its model. */
export function views(report: Report): Content {
  const count = report.detailed.length;
  const perRow = count === 2 || count === 4 ? 2 : 3;
  const size =
    count === 1 ? { width: WHOLE_WIDTH, height: 330 } : { width: perRow === 2 ? HALF.width : THIRD.width, height: 200 };
  const drawn = report.detailed.flatMap((entry, index) => {
    const view = roomView(entry, paintOf(report, entry).meshColours, size);
    if (!view) return [];
    return count > 1
      ? figure(entryName(report, index), view)
      : markup("figure", {}, view, note("The room, without the faces that would hide it. ", markerKey(entry.results)));
  });
  return drawn.length > 0 && (count > 1 ? columns(perRow, drawn) : drawn);
}

function tiles({ averages }: DetailedEntry): Markup {
  const items = HEADLINES.map(([name, caption]) =>
    markup(
      "div",
      {},
      markup("dt", {}, `${caption} (${name})`),
      markup("dd", { class: "value" }, likelyWithUnit(name, averages[name])),
      averages[name].range && markup("dd", {}, `predicted ${formatFigure(name, averages[name].value)}`),
    ),
  );
  return markup("dl", { class: "tiles" }, items);
}

function rangesNote({ detailed }: Report): Content {
  return note(
    "The figures are means over the seats. ",
    detailed.some(({ averages }) => averages.G.range) &&
      "The finished room should lie within each range nine times in ten.",
  );
}

function designs(report: Report): Content {
  const [reference] = report.detailed;
  const hasOneDescription = new Set(report.detailed.map(({ results }) => results.scene.description)).size === 1;
  const items = report.detailed.map((entry, index) =>
    markup(
      "li",
      {},
      markup(
        "h3",
        {},
        entryName(report, index),
        " ",
        entry.brief && [verdictLabel(entry.brief.verdict), leaning(entry.brief)],
      ),
      !hasOneDescription && note(entry.results.scene.description),
      paragraph(
        [
          index > 0 ? impression(entry, reference) : "This is the reference for all differences.",
          entry.brief && shortfalls(entry.brief)[0],
          heardFaults(entry),
        ]
          .filter(Boolean)
          .join(" "),
      ),
      tiles(entry),
    ),
  );
  return [markup("ul", { class: "designs" }, items), rangesNote(report)];
}

function leaning({ verdict, limits }: Brief): Content {
  return verdict === "too close to call" && [" ", muted(leaningOf(limits))];
}

export function comments({ details }: Report): Section {
  const paragraphs = details.comments?.split(/\r?\n\s*\n/).map((text) => markup("p", { class: "comment" }, text));
  return { title: "The author's comments", content: paragraphs };
}
