import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../../acoustics/parameters/names.ts";
import { roundTo } from "../../base/round.ts";
import { type CsvCell, formatCsv } from "../../base/tables/format-csv.ts";
import type { PairResult } from "../../pipeline/formats/pair-result.ts";
import type { Results } from "../../pipeline/formats/results.ts";

const HEADINGS = ["design", "source", "seat", "figure", "unit", "band_hz", "predicted", "range_low", "range_high"];
const NO_RANGE = [null, null];

/** A row for each figure in each band, which a spreadsheet can filter and pivot. The single number has no band. */
export function formatFigureTable(designs: readonly { label: string; results: Results }[]): string {
  const rows = designs.flatMap(({ label, results }) =>
    results.pairs.flatMap((pair) => rowsOf(pair).map((row) => [label, pair.source, pair.receiver, ...row])),
  );
  return formatCsv([HEADINGS, ...rows]);
}

function rowsOf(pair: PairResult): CsvCell[][] {
  return [...PARAMETER_NAMES, "STI" as const].flatMap((name) => {
    const { unit, decimals } = PARAMETERS[name];
    const row = (centreHz: number | null, ...values: (number | null | undefined)[]): CsvCell[] => [
      name,
      unit,
      centreHz,
      ...values.map((value) => (typeof value === "number" ? roundTo(value, decimals + 1) : null)),
    ];
    const bands =
      name === "STI"
        ? []
        : BAND_CENTRES_HZ.map((hz) => row(hz, pair.parameters[name][hz], ...(pair.ranges?.[name][hz] ?? NO_RANGE)));
    return [row(null, pair.singleNumbers[name], ...(pair.singleNumberRanges?.[name] ?? NO_RANGE)), ...bands];
  });
}
