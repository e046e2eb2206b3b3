// The figures that only some rooms have, or that have no bands.

import { HALL_FIGURE_NAMES, HALL_FIGURES } from "../../../acoustics/parameters/hall-figures.ts";
import { OFFICE_FIGURES } from "../../../acoustics/parameters/open-plan.ts";
import { note } from "../../shared/controls.ts";
import type { Content } from "../../shared/dom.ts";
import { formatNumber, formatSigned } from "../../shared/format.ts";
import { badge } from "../header.ts";
import { inOrder, type View } from "../view.ts";
import { block, table } from "./parts.ts";
import { systemTable } from "./systems.ts";

export function moreFigures(view: View): Content {
  const designs = inOrder(view.shown);
  const headings = (): Content[] => [
    "Figure",
    ...(designs.length > 1 ? [...designs.map(badge), "B − A"] : ["Predicted"]),
  ];
  const row = (title: string, unit: string, decimals: number, values: (number | null | undefined)[]): string[][] => {
    if (values.every((value) => value === undefined)) return [];
    const [a, b] = values;
    const change = typeof a === "number" && typeof b === "number" ? `${formatSigned(b - a, decimals)} ${unit}` : "–";
    const cells = values.map((value) => (typeof value === "number" ? `${formatNumber(value, decimals)} ${unit}` : "–"));
    return [[title, ...cells, ...(values.length > 1 ? [change] : [])]];
  };
  const hallRows = HALL_FIGURE_NAMES.flatMap((name) => {
    const { title, unit, decimals } = HALL_FIGURES[name];
    return row(
      title,
      unit,
      decimals,
      designs.map(({ pair }) => pair?.hallFigures?.[name]),
    );
  });
  const deskBlocks = view.shown[0].results.deskLines?.map(({ name, notes }) => {
    const lines = designs.map(({ results }) => results.deskLines?.find((line) => line.name === name));
    const rows = (Object.keys(OFFICE_FIGURES) as (keyof typeof OFFICE_FIGURES)[]).flatMap((key) =>
      row(
        OFFICE_FIGURES[key].title,
        OFFICE_FIGURES[key].unit,
        1,
        lines.map((line) => line?.[key]),
      ),
    );
    return block(
      `Along the desks: ${name}`,
      table(headings(), rows),
      notes.map((text) => note(text)),
    );
  });
  return [
    designs.map((design) =>
      design.results.scene.systems?.map(({ name }) =>
        block([designs.length > 1 && badge(design), `System: ${name}`], systemTable(design, name)),
      ),
    ),
    deskBlocks,
    hallRows.length > 0 && block("For music", table(headings(), hallRows)),
  ];
}
