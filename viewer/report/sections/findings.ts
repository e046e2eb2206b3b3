import { USES } from "../../../acoustics/findings/uses.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { markup } from "../../shared/markup.ts";
import { type Content, forEachDesign, note, type Section, theRest } from "../parts.ts";
import { inPlainWords } from "../wording/messages.ts";

const MAX_FINDINGS = 12;

export function findings(report: Report): Section {
  return { title: "Findings", content: forEachDesign(report, findingsOf) };
}

function findingsOf({ results: { findings, scene, pairs } }: DetailedEntry): Content {
  const allIsWell = scene.use
    ? `The predictions are within the ranges for ${USES[scene.use].title}, and no echo was found.`
    : "No echo was found.";
  const unjudged = "Echoes were not looked for, because no receiver was placed.";
  return [
    findings.length === 0 && markup("p", { class: "finding good" }, pairs.length > 0 ? allIsWell : unjudged),
    findings.slice(0, MAX_FINDINGS).map(({ message }) => markup("p", { class: "finding" }, inPlainWords(message))),
    note(theRest(findings.length, MAX_FINDINGS)),
  ];
}
