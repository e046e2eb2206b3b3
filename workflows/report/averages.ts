import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { type ByParameter, mapParameters } from "../../acoustics/parameters/names.ts";
import { type Figure, figureAt, meanRange, type Position } from "../../acoustics/ranges/range.ts";
import { mean } from "../../base/statistics.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { audienceOf } from "../../pipeline/results/describe-compliance.ts";
import type { Average, Entry } from "./types.ts";

/** The pairs of a source share its rays, so their errors are taken not to cancel. */
function average(positions: readonly Position[], figure: Figure, errors: readonly (number | null)[] = []): Average {
  const values = positions.flatMap((position) => figureAt(position, figure) ?? []);
  const knownErrors = errors.filter((error) => typeof error === "number");
  if (values.length === 0) return { value: null, error: null, least: null, most: null };
  return {
    value: mean(values),
    range: meanRange(positions, figure)?.range,
    error: knownErrors.length > 0 ? mean(knownErrors) : null,
    least: values.reduce((a, b) => Math.min(a, b)),
    most: values.reduce((a, b) => Math.max(a, b)),
  };
}

/** What holds the audience's standard errors: its pairs, or else the seat map's sources, which have lists of them. */
function errorHolders({ pairs }: Results, seatMap?: SeatMap): (Results["pairs"] | SeatMap["sources"])[number][] {
  const inAudience = pairs.filter((pair) => !pair.stageSupport);
  return inAudience.length > 0 ? inAudience : (seatMap?.sources ?? pairs);
}

/** Over the same positions as a target is judged by. */
export function singleAverages(results: Results, seatMap: SeatMap | undefined): Entry["averages"] {
  const { positions } = audienceOf(results.pairs, seatMap);
  const holders = errorHolders(results, seatMap);
  const averageOf = (parameter: keyof (typeof holders)[number]["singleNumberErrors"]): Average =>
    average(
      positions,
      { parameter, band: null },
      holders.flatMap(({ singleNumberErrors }) => singleNumberErrors[parameter]),
    );
  return {
    ...mapParameters(averageOf),
    STI: averageOf("STI"),
    BR: average(positions, { parameter: "BR", band: null }),
    ITDG: average(positions, { parameter: "ITDG", band: null }),
    STearly: average(positions, { parameter: "STearly", band: null }),
  };
}

export function bandAverages(results: Results, seatMap: SeatMap | undefined): ByParameter<Average[]> {
  const { positions } = audienceOf(results.pairs, seatMap);
  const holders = errorHolders(results, seatMap);
  return mapParameters((parameter) =>
    BAND_CENTRES_HZ.map((band) =>
      average(
        positions,
        { parameter, band },
        holders.flatMap(({ standardErrors }) => standardErrors[parameter][band]),
      ),
    ),
  );
}
