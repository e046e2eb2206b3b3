import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import type { ByBand } from "../../pipeline/formats/values.ts";
import type { Calibration } from "../../workflows/design/calibration/calibrate.ts";
import { formatTable } from "./print.ts";

type Change = Record<"before" | "after", ByBand<number | null>>;

/** What changed and how well the result fits, in the bands that were fitted. */
export function formatCalibration({ changes, fit }: Calibration): string {
  const centresHz = BAND_CENTRES_HZ.filter((centreHz) => fit.some(({ after }) => centreHz in after));
  const row = (name: string, { before, after }: Change, decimals: number): string[] => [
    name,
    ...centresHz.map((centreHz) =>
      centreHz in after ? [before, after].map((by) => by[centreHz]?.toFixed(decimals) ?? "–").join(" → ") : "",
    ),
  ];
  const headings = centresHz.map((centreHz) => `${centreHz} Hz`);
  return formatTable([
    ["Absorption", ...headings],
    ...(changes.length > 0 ? changes.map((change) => row(change.surface, change, 2)) : [["(no change)"]]),
    [],
    ["Mean miss in JND", ...headings],
    ...fit.map((misses) => row(misses.parameter, misses, 1)),
  ]);
}
