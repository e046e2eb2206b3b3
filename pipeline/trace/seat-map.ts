import { BAND_CENTRES_HZ, mapBands } from "../../acoustics/bands.ts";
import { keyByBand, mapParameters, PARAMETER_NAMES } from "../../acoustics/parameters/names.ts";
import { type CsvCell, formatCsv } from "../../base/tables/format-csv.ts";
import type { PreparedSource } from "../../scene/prepared-scene.ts";
import type { SourceTrace } from "../../tracing/trace.ts";
import type { SingleNumbers } from "../formats/pair-result.ts";
import type { SeatMap, SeatValues } from "../formats/seat-map.ts";
import { singleNumbersOf } from "./single-numbers.ts";

/** More digits than the rays can vouch for, in a quarter of the space. */
export function rounded(value: number | null): number | null {
  return value === null ? null : Number(value.toPrecision(4));
}

/** Turns the estimates of one source, seat by seat, into a list for each parameter. */
export function seatValues(source: PreparedSource, { receivers, rays, converged }: SourceTrace): SeatValues {
  const estimates = receivers.map(({ estimate }) => estimate);
  const byBand = (part: "values" | "standardErrors"): SeatValues["parameters"] =>
    mapParameters((name) => keyByBand(mapBands((band) => estimates.map((seat) => rounded(seat[part][name][band])))));
  const singles = estimates.map((estimate) => singleNumbersOf(estimate, source));
  const single = (part: "singleNumbers" | "singleNumberErrors"): SeatValues["singleNumbers"] => {
    const list = (name: keyof SingleNumbers): (number | null)[] => singles.map((seat) => rounded(seat[part][name]));
    return { ...mapParameters(list), STI: list("STI") };
  };
  return {
    source: source.name,
    rays,
    converged,
    parameters: byBand("values"),
    standardErrors: byBand("standardErrors"),
    singleNumbers: single("singleNumbers"),
    singleNumberErrors: single("singleNumberErrors"),
  };
}

/** seats.csv, a seat at a time: a row for each parameter and band, where a single number has no band. */
export function* formatSeatTable({ seats, sources }: SeatMap): Iterable<string> {
  yield formatCsv([["source", "seat", "x", "y", "z", "surface", "parameter", "band_hz", "value", "standard_error"]]);
  for (const { source, parameters, standardErrors, singleNumbers, singleNumberErrors } of sources) {
    for (const [seat, { position, surface }] of seats.entries()) {
      const bandRows = PARAMETER_NAMES.flatMap((name) =>
        BAND_CENTRES_HZ.map((hz): CsvCell[] => [name, hz, parameters[name][hz][seat], standardErrors[name][hz][seat]]),
      );
      const singleRows = [...PARAMETER_NAMES, "STI" as const].map((name): CsvCell[] => {
        return [name, null, singleNumbers[name][seat], singleNumberErrors[name][seat]];
      });
      yield formatCsv([...bandRows, ...singleRows].map((row) => [source, seat + 1, ...position, surface, ...row]));
    }
  }
}
