import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { formatNumber } from "../../shared/format.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import {
  type Content,
  entryName,
  isSideBySide,
  note,
  rowHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
  theRest,
  whole,
} from "../parts.ts";

/** A longer scene is folded away, and so is not printed. */
const MAX_OPEN_LINES = 80;
const MAX_FILE_ROWS = 20;

export function settings(report: Report): Section {
  const content = [
    markup(
      "p",
      {},
      "To get these figures again, save the scene as scene.json, put its files where it names them, and run ",
      markup("code", {}, "auralize render scene.json --out result"),
      ". The same version and files give the same result.",
    ),
    report.detailed.map((entry, index) => [
      isSideBySide(report) && subheading(entryName(report, index)),
      settingsOf(entry),
    ]),
  ];
  return { title: "Settings", content };
}

function settingsOf({ sceneText, results: { generator, sources, inputs, room } }: DetailedEntry): Content {
  const rays = sources.reduce((total, source) => total + source.rays, 0);
  const convergence = sources.every(({ converged }) => converged)
    ? "The errors are small against what can be heard. "
    : "The figures had not converged, so heed their errors. ";
  const files = Object.entries(inputs);
  const rows = files
    .slice(0, MAX_FILE_ROWS)
    .map(([path, hash]) => [rowHeading(path), textCell(markup("code", {}, hash))]);
  return [
    note(
      `Traced by ${generator} with ${whole(rays)} rays among ${whole(room.triangleCount)} triangles. `,
      convergence,
      room.schroederFrequency !== null && `The Schroeder frequency is ${formatNumber(room.schroederFrequency, 0)} Hz.`,
    ),
    table([textHeading("File"), textHeading("SHA-256")], rows),
    note(theRest(files.length, MAX_FILE_ROWS)),
    markup(
      "details",
      { open: sceneText.split("\n").length <= MAX_OPEN_LINES },
      markup("summary", {}, "scene.json"),
      markup("pre", {}, sceneText),
    ),
  ];
}

export function method({ generator, omissions, detailed }: Report): Section {
  const paragraph = (...content: Content[]): Markup => markup("p", {}, content);
  const content = [
    paragraph(
      "This is a prediction. Sound was followed through the model as rays, which reflect, scatter and are absorbed. ",
      detailed.every(({ results }) => results.scene.tracing.diffraction)
        ? "The early sound also bends round edges. "
        : "It does not bend round edges. ",
      detailed.some(({ results }) => results.waves)
        ? "Rays form no standing waves, so the bass was found by solving the wave equation on a grid. "
        : "Rays form no standing waves, so they tell least about the bass of small rooms. ",
      "The errors shown are those of the tracing alone: a material that differs from its figures will usually matter more.",
    ),
    [...new Set(omissions.map(({ what }) => what))].map((what) =>
      markup("p", { class: "notice" }, `${what} is left out, because its files could not be read.`),
    ),
    note(`Made with ${generator}.`),
  ];
  return { title: "About this report", content };
}
