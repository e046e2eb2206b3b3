import type { Finding } from "../../../acoustics/findings/findings.ts";
import { USES } from "../../../acoustics/findings/uses.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { markup } from "../../shared/markup.ts";
import { likelyWithUnit } from "../cells.ts";
import { type Content, forEachDesign, note, type Section, theRest } from "../parts.ts";
import { inPlainWords } from "../wording/messages.ts";

const MAX_FINDINGS = 12;

export function findings(report: Report): Section {
  return { title: "Findings", content: forEachDesign(report, findingsOf) };
}

/** In a small room nearly every seat has a boom and a hole. The worst of each speaks for the others. */
function withWorstBass(findings: readonly Finding[]): Finding[] {
  const bass = findings.filter((finding) => "deviationDb" in finding).sort((a, b) => b.deviationDb - a.deviationDb);
  const worst: (Finding | undefined)[] = [
    bass.find(({ kind }) => kind === "boom"),
    bass.findLast(({ kind }) => kind === "hole"),
  ];
  return findings.filter((finding) => !("deviationDb" in finding) || worst.includes(finding));
}

function findingsOf({ averages, results }: DetailedEntry): Content {
  const { scene, pairs } = results;
  const findings = withWorstBass(results.findings).slice(0, MAX_FINDINGS);
  const expected = (finding: Finding): string | undefined => {
    if (finding.kind !== "range" || finding.receiver !== undefined) return undefined;
    const average = averages[finding.parameter];
    return average.range && ` The expected range is ${likelyWithUnit(finding.parameter, average)}.`;
  };
  const allIsWell = scene.use
    ? `The predictions are within the ranges for ${USES[scene.use].title}, and no echo was found.`
    : "No echo was found.";
  const unjudged = "Echoes were not looked for, because no receiver was placed.";
  return [
    findings.length === 0 && markup("p", { class: "finding good" }, pairs.length > 0 ? allIsWell : unjudged),
    findings.map((finding) => markup("p", { class: "finding" }, inPlainWords(finding.message), expected(finding))),
    note(theRest(results.findings.length, findings.length)),
  ];
}
