import { OFFICE_FIGURES } from "../../acoustics/parameters/open-plan.ts";
import { quote } from "../../base/wording.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import { formatTable } from "./print.ts";

const NAMES = Object.keys(OFFICE_FIGURES) as (keyof typeof OFFICE_FIGURES)[];

/** The figures of ISO 3382-3, with a column for each line of desks. */
export function formatDeskLines({ deskLines = [] }: Results): string[] {
  if (deskLines.length === 0) return [];
  const rows = NAMES.map((name) => [
    `${OFFICE_FIGURES[name].title}, ${name} (${OFFICE_FIGURES[name].unit})`,
    ...deskLines.map((line) => line[name]?.toFixed(1) ?? "–"),
  ]);
  return [
    formatTable([["ISO 3382-3", ...deskLines.map(({ name }) => name)], ...rows]),
    ...deskLines.flatMap(({ name, notes }) => notes.map((note) => `${quote(name)}: ${note}`)),
  ];
}
