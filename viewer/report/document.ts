import type { Report } from "../../workflows/report/types.ts";
import { flattenChildren, markup } from "../shared/markup.ts";
import { standaloneHtml } from "../shared/standalone.ts";
import { footerStyle, letterhead } from "./letterhead.ts";
import type { Section } from "./parts.ts";
import { appendix, method } from "./sections/appendix.ts";
import { bands } from "./sections/bands.ts";
import { bass } from "./sections/bass.ts";
import { brief } from "./sections/brief.ts";
import { allDesigns, batchVerdict, missingJobs, overview } from "./sections/comparing/batch.ts";
import { changes } from "./sections/comparing/changes.ts";
import { differences } from "./sections/comparing/differences.ts";
import { trends } from "./sections/comparing/trends.ts";
import { findings } from "./sections/findings.ts";
import { listening } from "./sections/listening.ts";
import { office } from "./sections/office.ts";
import { parameters } from "./sections/parameters.ts";
import { reflections } from "./sections/reflections.ts";
import { drawings, materials } from "./sections/room.ts";
import { seatMaps } from "./sections/seats.ts";
import { stage } from "./sections/stage.ts";
import { systems } from "./sections/systems.ts";
import { comments, verdict } from "./sections/verdict.ts";

/** Each takes one design or several. */
const EVIDENCE = [
  brief,
  changes,
  differences,
  findings,
  listening,
  drawings,
  parameters,
  bands,
  stage,
  systems,
  office,
  bass,
  seatMaps,
  reflections,
  materials,
];

/** The conclusions come first, then the evidence, and last what is needed to check it. */
function sectionsOf(report: Report): Section[] {
  const evidence = EVIDENCE.map((make) => make(report));
  const ofReference = evidence.map(({ title, content }) => ({
    title: `The reference: ${title.toLowerCase()}`,
    content,
  }));
  const sections =
    report.entries.length > report.detailed.length
      ? [batchVerdict(report), comments(report), overview(report), trends(report), allDesigns(report), ...ofReference]
      : [verdict(report), comments(report), ...evidence];
  return [...sections, missingJobs(report), method(report), appendix(report)].filter(
    ({ content }) => flattenChildren(content).length > 0,
  );
}

export function reportDocument(report: Report, stylesheet: string): string {
  const sections = sectionsOf(report);
  const main = markup(
    "main",
    {},
    letterhead(report, sections),
    sections.map(({ title, content }, index) =>
      markup("section", { id: `section-${index + 1}` }, markup("h2", {}, title), content),
    ),
  );
  return standaloneHtml(report.title, stylesheet + footerStyle(report), main);
}
