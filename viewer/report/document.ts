import type { Report } from "../../workflows/report/types.ts";
import { flattenChildren, type Markup, markup } from "../shared/markup.ts";
import { standaloneHtml } from "../shared/standalone.ts";
import { isSideBySide, type Section } from "./parts.ts";
import { bass } from "./sections/bass.ts";
import { allDesigns, missingJobs, overview } from "./sections/comparing/batch.ts";
import { changes } from "./sections/comparing/changes.ts";
import { comparison } from "./sections/comparing/comparison.ts";
import { trends } from "./sections/comparing/trends.ts";
import { findings, summary } from "./sections/findings.ts";
import { listening } from "./sections/listening.ts";
import { bands, parameters } from "./sections/parameters.ts";
import { reflections } from "./sections/reflections.ts";
import { drawings, materials } from "./sections/room.ts";
import { seatMaps } from "./sections/seats.ts";
import { method, settings } from "./sections/settings.ts";

/** The conclusions come first, then the evidence, and last what is needed to check it. */
function sectionsOf(report: Report): Section[] {
  const isBatch = report.entries.length > report.detailed.length;
  const inFull = isSideBySide(report)
    ? [comparison, changes, findings, listening, drawings]
    : [summary, findings, drawings, listening, parameters];
  const details = [...inFull, bands, bass, seatMaps, reflections, materials, settings].map((make) => make(report));
  const ofReference = details.map(({ title, content }) => ({
    title: `The reference: ${title.toLowerCase()}`,
    content,
  }));
  const sections = isBatch ? [overview(report), trends(report), ...ofReference, allDesigns(report)] : details;
  return [...sections, missingJobs(report), method(report)].filter(
    ({ content }) => flattenChildren(content).length > 0,
  );
}

function header({ title, entries, detailed }: Report, sections: readonly Section[]): Markup {
  const { description } = detailed[0].results.scene;
  const links = sections.map((section, index) => markup("a", { href: `#section-${index + 1}` }, section.title));
  return markup(
    "header",
    {},
    markup("p", { class: "kicker" }, "Room acoustics report"),
    markup("h1", {}, title),
    entries.length === 1 && description && markup("p", { class: "lead" }, description),
    markup("nav", { "aria-label": "Contents" }, links),
  );
}

export function reportDocument(report: Report, stylesheet: string): string {
  const sections = sectionsOf(report);
  const main = markup(
    "main",
    {},
    header(report, sections),
    sections.map(({ title, content }, index) =>
      markup("section", { id: `section-${index + 1}` }, markup("h2", {}, title), content),
    ),
  );
  return standaloneHtml(report.title, stylesheet, main);
}
