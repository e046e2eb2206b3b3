import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { PARAMETER_NAMES, type ParameterName } from "../../../acoustics/parameters/names.ts";
import { type CsvCell, formatCsv } from "../../../base/tables/format-csv.ts";
import type { SeatMap } from "../../formats/seat-map.ts";
import type { SystemResult } from "../../formats/systems.ts";

const FIGURE_COLUMNS = ["parameter", "band_hz", "value"];

/** A row for each parameter and band, and then one with no band for each single number. */
function figureRows<Value>(
  figures: {
    parameters: Record<ParameterName, Record<string, Value>>;
    singleNumbers: Record<ParameterName | "STI", Value>;
    soundPressureLevelDb: Value;
  },
  cellOf: (value: Value) => CsvCell,
  echo: { criterion?: number | null; delaySeconds?: number | null },
): CsvCell[][] {
  return [
    ...PARAMETER_NAMES.flatMap((name) => BAND_CENTRES_HZ.map((hz) => [name, hz, cellOf(figures.parameters[name][hz])])),
    ...[...PARAMETER_NAMES, "STI" as const].map((name) => [name, null, cellOf(figures.singleNumbers[name])]),
    ["SPL", null, cellOf(figures.soundPressureLevelDb)],
    ["echo_criterion", null, echo.criterion],
    ["echo_delay_s", null, echo.delaySeconds],
  ];
}

/** systems.csv. */
export function formatSystemTable(systems: readonly SystemResult[]): string {
  const rows = systems.flatMap((result) => {
    const echo = result.echoes.find((finding) => finding.kind === "echo") ?? {};
    return figureRows(result, (value) => value, echo).map((row) => [result.system, result.receiver, ...row]);
  });
  return formatCsv([["system", "receiver", ...FIGURE_COLUMNS], ...rows]);
}

/** system-seats.csv, a seat at a time. */
export function* formatSystemSeatTable({ seats, systems = [] }: SeatMap): Iterable<string> {
  yield formatCsv([["system", "seat", "x", "y", "z", "surface", ...FIGURE_COLUMNS]]);
  for (const values of systems) {
    for (const [seat, { position, surface }] of seats.entries()) {
      const echo = { criterion: values.echoCriterion[seat], delaySeconds: values.echoDelaySeconds[seat] };
      const rows = figureRows(values, (bySeat) => bySeat[seat], echo);
      yield formatCsv(rows.map((row) => [values.system, seat + 1, ...position, surface, ...row]));
    }
  }
}
