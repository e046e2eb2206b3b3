import type { DetailedEntry, Report } from "../../workflows/report/types.ts";
import { markup } from "../shared/markup.ts";
import { badge, type Content, isSideBySide, note, numberHeading, textCell, textHeading, theRest } from "./parts.ts";

const MAX_ROWS = 60;

export interface PlaceTable<Row> {
  /** Of the first column, and of those that `cells` fills. */
  heading: string;
  columns: readonly Content[];
  rowsOf(entry: DetailedEntry): readonly Row[];
  /** The names by which a row is matched between designs. */
  namesOf(row: Row): readonly string[];
  label(row: Row): Content;
  /** `reference` is the first design's row for the same place, unless this is it. */
  cells(row: Row, reference: Row | undefined, entry: DetailedEntry): Content;
}

/** A row for each place, such as a receiver. In a comparison, each design that has the place gets a row under it. */
export function placeTable<Row>(report: Report, layout: PlaceTable<Row>): Content {
  const { detailed } = report;
  const keyOf = (row: Row): string => JSON.stringify(layout.namesOf(row));
  const byKey = detailed.map((entry) => new Map(layout.rowsOf(entry).map((row) => [keyOf(row), row])));
  const keys = [...new Set(byKey.flatMap((rows) => [...rows.keys()]))];
  if (keys.length === 0) return undefined;
  const shownCount = Math.floor(MAX_ROWS / detailed.length);
  const groups = keys.slice(0, shownCount).map((key) => {
    const found = byKey.flatMap((rows, index) => (rows.has(key) ? [{ row: rows.get(key) as Row, index }] : []));
    const rows = found.map(({ row, index }, place) =>
      markup(
        "tr",
        {},
        place === 0 && markup("th", { scope: "rowgroup", rowspan: found.length }, layout.label(row)),
        isSideBySide(report) && textCell(badge(index)),
        layout.cells(row, index > 0 ? byKey[0].get(key) : undefined, detailed[index]),
      ),
    );
    return markup("tbody", { class: "place" }, rows);
  });
  const headings = [textHeading(layout.heading), isSideBySide(report) && textCell(), layout.columns.map(numberHeading)];
  return [
    markup(
      "div",
      { class: "table dense", tabindex: 0 },
      markup("table", {}, markup("thead", {}, markup("tr", {}, headings)), groups),
    ),
    note(theRest(keys.length, shownCount)),
  ];
}
