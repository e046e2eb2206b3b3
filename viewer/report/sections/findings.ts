import { USES } from "../../../acoustics/findings/uses.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { formatFigure, formatRange, HEADLINES, recommendedRange, singleFigure } from "../../shared/figures.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { type Content, entryName, note, type Section, sideOf, subheading, theRest, together, whole } from "../parts.ts";

const MAX_FINDINGS = 12;
const MAX_WARNINGS = 8;
const VERDICTS = { below: "Too low", within: "In range", above: "Too high" };

/** What an entry's averages are taken over. */
function placesAveraged({ results: { pairs, sources }, seatMap }: DetailedEntry): string {
  if (pairs.length === 1) return "The figures are for the one receiver. ";
  if (pairs.length === 0)
    return `The figures are means over the ${whole(seatMap?.seats.length ?? 0)} seats of the map. `;
  return `The figures are means over ${whole(pairs.length)} ${sources.length > 1 ? "pairs of source and receiver" : "receivers"}. `;
}

export function summary({ entries, detailed: [entry] }: Report): Section {
  const tiles = HEADLINES.map(([name, caption]) => {
    const [{ value }, range] = [entry.averages[name], recommendedRange(entry.use, name)];
    const side = sideOf(name, value, range);
    return markup(
      "div",
      { class: side },
      markup("dt", {}, `${caption} (${name})`),
      markup("dd", { class: "value" }, formatFigure(name, value)),
      range && side && markup("dd", {}, `${VERDICTS[side]} (${formatRange(name, range)})`),
    );
  });
  const reasons = HEADLINES.flatMap(([name]) => {
    const [pair] = entry.results.pairs;
    const reason = pair && entry.averages[name].value === null && singleFigure(pair, name).reason;
    return reason ? [`There is no ${name}, because ${reason}. `] : [];
  });
  const content = [
    entries.length > 1 && subheading(entry.label),
    markup("dl", { class: "tiles" }, tiles),
    note(placesAveraged(entry), reasons, entry.use && `The ranges are those for ${USES[entry.use].title}.`),
  ];
  return { title: "Summary", content };
}

export function findings(report: Report): Section {
  const blocks = report.detailed.map((entry, index) => {
    const name = entryName(report, index);
    const [first, ...rest] = findingsOf(entry);
    return [together(name && subheading(name), first), rest];
  });
  return { title: "Findings", content: blocks };
}

function findingsOf({ results: { findings, warnings, scene, pairs } }: DetailedEntry): Content[] {
  const paragraph = (kind: string, text: string): Markup => markup("p", { class: kind }, text);
  const allIsWell = scene.use
    ? `The figures are within the ranges for ${USES[scene.use].title}, and no echo was found.`
    : "No echo was found. The figures were not judged, because no use was given for the room.";
  const unjudged = "Nothing was judged, because the scene has no receivers.";
  return [
    ...(findings.length === 0 ? [paragraph("finding good", pairs.length > 0 ? allIsWell : unjudged)] : []),
    ...findings.slice(0, MAX_FINDINGS).map(({ message }) => paragraph("finding", message)),
    note(theRest(findings.length, MAX_FINDINGS)),
    warnings.slice(0, MAX_WARNINGS).map((warning) => paragraph("notice", warning)),
    note(theRest(warnings.length, MAX_WARNINGS)),
  ];
}
