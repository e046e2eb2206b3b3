import { BAND_CENTRES_HZ, mapBands } from "../../../acoustics/bands.ts";
import { energyOfGain } from "../../../acoustics/complex-gain.ts";
import type { EdgePath } from "../../../acoustics/sound-field.ts";
import { roundPoint, roundTo } from "../../../base/round.ts";
import { formatCsv } from "../../../base/tables/format-csv.ts";

const byBand = (name: string): string[] => BAND_CENTRES_HZ.map((hz) => `${name}_${hz}`);

const HEADER = ["time_s", "x", "y", "z", "kind", ...byBand("energy"), ...byBand("phase"), "surfaces", "points", "id"];

/** SOURCE.edges.csv: as the table of arrivals, with each band's phase in degrees, and where the path turns. */
export function formatEdgePaths(paths: readonly EdgePath[]): string {
  const rows = paths.map(({ timeSeconds, imagePosition, kind, gain, surfaces, points, id }) => [
    roundTo(timeSeconds, 9),
    ...roundPoint(imagePosition, 6),
    kind,
    ...energyOfGain(gain).map((value) => Number(value.toPrecision(7))),
    ...mapBands((band) => roundTo((Math.atan2(gain[2 * band + 3], gain[2 * band + 2]) * 180) / Math.PI, 2)),
    surfaces.join(" > "),
    points.map((point) => `(${roundPoint(point, 3).join(" ")})`).join(" > "),
    id,
  ]);
  return formatCsv([HEADER, ...rows]);
}
