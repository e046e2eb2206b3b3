import { BAND_CENTRES_HZ, BAND_COUNT } from "../../acoustics/bands.ts";
import { formatParameter, isParameterName, PARAMETERS } from "../../acoustics/parameters/names.ts";
import type { FileAnalysis } from "../../workflows/analysis/analyse-file.ts";
import { formatTable } from "./print.ts";

/** A table by band, and under it the reason for each gap. */
export function formatAnalysis({ parameters, singleNumbers, reasons, decayRangeDb }: FileAnalysis): string {
  const rows = (Object.keys(parameters) as (keyof typeof parameters)[]).flatMap((name) => {
    const values = BAND_CENTRES_HZ.map((centreHz) => parameters[name]?.[centreHz] ?? null);
    if (values.every((value) => value === null)) return [];
    const single = isParameterName(name) ? formatParameter(name, singleNumbers[name]) : "";
    return [[name, PARAMETERS[name].unit, ...values.map((value) => formatParameter(name, value)), single]];
  });
  const table = formatTable(
    [
      ["", "Hz", ...BAND_CENTRES_HZ.map(String), "single"],
      ...rows,
      ["STI", "", ...BAND_CENTRES_HZ.map(() => ""), formatParameter("STI", singleNumbers.STI)],
      ["range", "dB", ...BAND_CENTRES_HZ.map((centreHz) => decayRangeDb[centreHz]?.toFixed(0) ?? "–")],
    ],
    2,
  );
  return [table, explainGaps(reasons).join("\n")].filter(Boolean).join("\n\n");
}

/** One line for each reason, with the parameters and bands that share it. */
function explainGaps(reasons: FileAnalysis["reasons"]): string[] {
  const namesByEnding = new Map<string, string[]>();
  const add = (name: string, ending: string): void => {
    namesByEnding.set(ending, [...(namesByEnding.get(ending) ?? []), name]);
  };
  const { STI, ...byBand } = reasons;
  for (const [name, reasonByBand] of Object.entries(byBand)) {
    for (const reason of new Set(Object.values(reasonByBand))) {
      const bands = Object.keys(reasonByBand).filter((band) => reasonByBand[band] === reason);
      add(name, `${bands.length < BAND_COUNT ? ` at ${bands.join(", ")} Hz` : ""}: ${reason}.`);
    }
  }
  if (STI) add("STI", `: ${STI}.`);
  return [...namesByEnding].map(([ending, names]) => `No ${names.join(", ")}${ending}`);
}
