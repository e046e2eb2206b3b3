import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { keyByBand, mapParameters } from "../../acoustics/parameters/names.ts";
import { meanRange, type Range } from "../../acoustics/ranges/range.ts";
import type { LimitedName } from "../../acoustics/targets/limit.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PairResult } from "../formats/pair-result.ts";
import { storedSpreads } from "../trace/spreads.ts";

export function withRanges(result: PairResult, prepared: PreparedScene, traced: TracedPair): PairResult {
  const spreads = storedSpreads(prepared, traced.source, traced);
  if (!spreads) return result;
  const pair = { ...result, ...spreads };
  const rangeOf = (parameter: LimitedName, band: number | null = null): Range | null =>
    meanRange([pair], { parameter, band })?.range ?? null;
  return {
    ...pair,
    ranges: mapParameters((name) => keyByBand(BAND_CENTRES_HZ.map((centreHz) => rangeOf(name, centreHz)))),
    singleNumberRanges: { ...mapParameters((name) => rangeOf(name)), STI: rangeOf("STI"), BR: rangeOf("BR") },
  };
}
