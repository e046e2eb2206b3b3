import { BAND_CENTRES_HZ, mapBands } from "../../../acoustics/bands.ts";
import { energyOfGain } from "../../../acoustics/complex-gain.ts";
import type { EdgePath } from "../../../acoustics/sound-field.ts";
import { formatCsv } from "../../../base/tables/format-csv.ts";

const byBand = (name: string): string[] => BAND_CENTRES_HZ.map((hz) => `${name}_${hz}`);

const HEADER = ["time_s", "x", "y", "z", "kind", ...byBand("energy"), ...byBand("phase"), "surfaces", "points", "id"];

/** SOURCE.edges.csv: as the table of arrivals, with each band's phase in degrees, and where the path turns. */
export function formatEdgePaths(paths: readonly EdgePath[]): string {
  const rows = paths.map(({ timeSeconds, imagePosition, kind, gain, surfaces, points, id }) => [
    Number(timeSeconds.toFixed(9)),
    ...imagePosition.map((metres) => Number(metres.toFixed(6))),
    kind,
    ...energyOfGain(gain).map((value) => Number(value.toPrecision(7))),
    ...mapBands((band) => Number(((Math.atan2(gain[2 * band + 3], gain[2 * band + 2]) * 180) / Math.PI).toFixed(2))),
    surfaces.join(" > "),
    points.map((point) => `(${point.map((metres) => Number(metres.toFixed(3))).join(" ")})`).join(" > "),
    id,
  ]);
  return formatCsv([HEADER, ...rows]);
}
