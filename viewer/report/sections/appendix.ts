import { fileNameOf } from "../../../base/file-names.ts";
import { listed } from "../../../base/wording.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { formatError } from "../../shared/figures.ts";
import { formatNumber } from "../../shared/format.ts";
import { markup } from "../../shared/markup.ts";
import {
  badge,
  type Content,
  isSideBySide,
  letterOf,
  note,
  paragraph,
  rowHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
  theRest,
  together,
  whole,
} from "../parts.ts";
import { inPlainWords } from "../wording/messages.ts";
import { valueInWords } from "../wording/settings.ts";
import { hasRanges } from "./parameters.ts";

const MAX_WARNINGS = 40;
const MAX_FILE_ROWS = 20;

const MEANINGS = {
  "Reverberation time (T30, T20)": "How long a sound takes to die away by 60 dB.",
  "Early decay time (EDT)": "The same, from the start of the decay: how reverberant running speech or music seems.",
  "Clarity (C80, C50) and definition (D50)":
    "Early sound against late. More is more distinct, and less is more blended.",
  "Strength (G)": "How loud the room makes a source, against the same source 10 m away in the open.",
  "Lateral fraction (LF)": "The share of early sound that comes from the sides, which makes a source seem wide.",
  "Speech transmission index (STI)":
    "How well speech is understood, from 0 to 1. From 0.6 it is good, and from 0.75 excellent.",
};

export function method(report: Report): Section {
  const rows = Object.entries(MEANINGS).map(([term, meaning]) => [rowHeading(term), textCell(meaning)]);
  const content = [
    paragraph(
      "This is a prediction. Sound was followed through the model as rays, which reflect, scatter and are absorbed. ",
      report.detailed.every(({ results }) => results.scene.tracing.diffraction)
        ? "The early sound also bends round edges. "
        : "It does not bend round edges. ",
      report.detailed.some(({ results }) => results.waves)
        ? "Rays form no standing waves, so the bass was found by solving the wave equation on a grid. "
        : "Rays form no standing waves, so they tell least about the bass of small rooms. ",
    ),
    paragraph(
      hasRanges(report)
        ? "A range allows for materials that differ from their figures, for the way that sound varies from spot to spot, and for the calculation's own noise. It cannot allow for a room that is built or furnished otherwise than the model. "
        : "These results were stored without ranges. The finished room will differ from them, most of all where its materials differ from their figures. ",
      report.detailed.some(({ results }) => !results.pairs.every((pair) => pair.ranges)) &&
        hasRanges(report) &&
        "A figure that stands alone was stored without one.",
    ),
    markup("div", { class: "dense" }, table(["Figure", "What it tells"].map(textHeading), rows)),
  ];
  return { title: "About this report", content: together(content) };
}

export function appendix(report: Report): Section {
  const { detailed, omissions, generator } = report;
  const downloads = detailed.map(({ sceneUrl }, index) => [
    " ",
    markup(
      "a",
      { href: sceneUrl, download: isSideBySide(report) ? `scene-${letterOf(index)}.json` : "scene.json" },
      isSideBySide(report) ? `Save the scene of ${letterOf(index)}.` : "Save the scene.",
    ),
  ]);
  const notes = [
    ...warningsOf(report),
    ...new Set(omissions.map(({ what }) => `${what} is left out, because its files could not be read.`)),
  ];
  const content = [
    notes.length > 0
      ? markup(
          "ul",
          { class: "notes" },
          notes.slice(0, MAX_WARNINGS).map((text) => markup("li", {}, text)),
        )
      : paragraph("The calculation gave no warning."),
    note(theRest(notes.length, MAX_WARNINGS)),
    together(subheading("How it was calculated"), settingsTable(report)),
    together(subheading("The files that it rests on"), filesTable(detailed)),
    markup(
      "p",
      { class: "note screen-only" },
      "With those files beside it, the scene gives these figures again.",
      downloads,
    ),
    note(`Made with ${generator}.`),
  ];
  return { title: "Appendix: notes for the modeller", content };
}

/** Each is said once, with the letters of the designs that have it unless all do. */
function warningsOf({ detailed }: Report): string[] {
  const byDesign = detailed.map(({ results }) => new Set(results.warnings.map(inPlainWords)));
  return [...new Set(byDesign.flatMap((warnings) => [...warnings]))].map((warning) => {
    const letters = byDesign.flatMap((warnings, index) => (warnings.has(warning) ? letterOf(index) : []));
    return letters.length < detailed.length ? `${listed(letters)}: ${warning}` : warning;
  });
}

function settingsOf({ results, converged, averages }: DetailedEntry): Record<string, string> {
  const { generator, sources, room, scene, waves } = results;
  return {
    Program: generator,
    Triangles: whole(room.triangleCount),
    Rays: whole(sources.reduce((total, source) => total + source.rays, 0)),
    Converged: converged ? "yes" : "no",
    "Standard error of T30": averages.T30.error === null ? "–" : `${formatError("T30", averages.T30.error)} s`,
    "Exact reflections": `to order ${scene.tracing.specularOrder}`,
    "Bending round edges": valueInWords(scene.tracing.diffraction),
    "Wave solver": waves ? `up to ${waves.upToHz} Hz` : "off",
    "Schroeder frequency": room.schroederFrequency === null ? "–" : `${formatNumber(room.schroederFrequency, 0)} Hz`,
    Air: airInWords(scene),
    "Background noise (dB)": valueInWords(scene.backgroundNoiseDb).replaceAll("Hz ", "Hz: "),
    "Random seed": String(scene.tracing.seed),
  };
}

function airInWords({ air }: Results["scene"]): string {
  return air
    ? `${air.temperature} °C, ${air.humidity} % humidity, ${formatNumber(air.pressure, 1)} kPa`
    : "absorbs nothing";
}

function settingsTable(report: Report): Content {
  const settings = report.detailed.map(settingsOf);
  const rows = Object.keys(settings[0]).map((name) => {
    const values = settings.map((each) => each[name]);
    const isShared = new Set(values).size === 1;
    return [
      rowHeading(name),
      isShared ? markup("td", { colspan: values.length }, values[0]) : values.map((value) => textCell(value)),
    ];
  });
  const headings = isSideBySide(report) ? settings.map((_, index) => textHeading(badge(index))) : textHeading("Value");
  return markup("div", { class: "dense" }, table([textHeading("Setting"), headings], rows));
}

function filesTable(entries: readonly DetailedEntry[]): Content {
  const files = [
    ...new Map(
      entries.flatMap(({ results }) => Object.entries(results.inputs).map(([path, hash]) => [hash, fileNameOf(path)])),
    ),
  ];
  const rows = files
    .slice(0, MAX_FILE_ROWS)
    .map(([hash, name]) => [rowHeading(name), textCell(markup("code", {}, hash))]);
  return [
    markup("div", { class: "dense" }, table(["File", "Fingerprint (SHA-256)"].map(textHeading), rows)),
    note(theRest(files.length, MAX_FILE_ROWS)),
  ];
}
