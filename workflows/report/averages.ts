import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { type ByParameter, mapParameters } from "../../acoustics/parameters/names.ts";
import { mean } from "../../base/statistics.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type { Average, SingleName } from "./types.ts";

type Values = readonly (number | null)[];

/** The pairs of a source share its rays, so their errors are taken not to cancel. */
function average(values: Values, errors: Values): Average {
  const [known, knownErrors] = [values, errors].map((list) => list.filter((value) => typeof value === "number"));
  if (known.length === 0) return { value: null, error: null, least: null, most: null };
  return {
    value: mean(known),
    error: knownErrors.length > 0 ? mean(knownErrors) : null,
    least: known.reduce((a, b) => Math.min(a, b)),
    most: known.reduce((a, b) => Math.max(a, b)),
  };
}

/** The pairs, or the seat map's sources if there are none. Either has a value, or a list of them, for each figure. */
function placesOf({ pairs }: Results, seatMap: SeatMap | undefined): (Results["pairs"] | SeatMap["sources"])[number][] {
  return pairs.length > 0 ? pairs : (seatMap?.sources ?? []);
}

export function singleAverages(results: Results, seatMap: SeatMap | undefined): Record<SingleName, Average> {
  const places = placesOf(results, seatMap);
  const averageOf = (name: SingleName): Average =>
    average(
      places.flatMap(({ singleNumbers }) => singleNumbers[name]),
      places.flatMap(({ singleNumberErrors }) => singleNumberErrors[name]),
    );
  return { ...mapParameters(averageOf), STI: averageOf("STI") };
}

export function bandAverages(results: Results, seatMap: SeatMap | undefined): ByParameter<Average[]> {
  const places = placesOf(results, seatMap);
  return mapParameters((name) =>
    BAND_CENTRES_HZ.map((centreHz) =>
      average(
        places.flatMap(({ parameters }) => parameters[name][centreHz]),
        places.flatMap(({ standardErrors }) => standardErrors[name][centreHz]),
      ),
    ),
  );
}
