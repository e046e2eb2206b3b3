import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import type { Arrival } from "../../../acoustics/sound-field.ts";
import { roundPoint, roundTo } from "../../../base/round.ts";
import { formatCsv } from "../../../base/tables/format-csv.ts";

const HEADER = ["time_s", "x", "y", "z", "order", ...BAND_CENTRES_HZ.map((hz) => `energy_${hz}`), "surfaces"];

/** SOURCE.arrivals.csv: times to the nanosecond, image positions to the micrometre, and the surfaces from the source on. */
export function formatArrivals(arrivals: readonly Arrival[]): string {
  const rows = arrivals.map(({ timeSeconds, imagePosition, energy, surfaces }) => [
    roundTo(timeSeconds, 9),
    ...roundPoint(imagePosition, 6),
    surfaces.length,
    ...energy.map((value) => Number(value.toPrecision(7))),
    surfaces.join(" > "),
  ]);
  return formatCsv([HEADER, ...rows]);
}
