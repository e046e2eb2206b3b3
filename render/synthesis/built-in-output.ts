import { loadBuiltInHead } from "../binaural/built-in-head.ts";
import { AMBISONIC_NAMES, BUILT_IN_LAYOUTS } from "../layouts/built-in.ts";
import {
  ambisonicOutput,
  binauralOutput,
  loudspeakerOutput,
  monoOutput,
  type Output,
  type PanningOptions,
} from "./output.ts";

/** The output that one of `BUILT_IN_NAMES` stands for, in any letter case. */
export async function builtInOutput(
  name: string,
  sampleRateHz: number,
  options: PanningOptions = {},
): Promise<Output | undefined> {
  const key = name.toLowerCase();
  if (key === "binaural") return binauralOutput(await loadBuiltInHead(sampleRateHz), sampleRateHz);
  if (key === "mono") return monoOutput(sampleRateHz);
  const order = AMBISONIC_NAMES.indexOf(key) + 1;
  if (order > 0) return ambisonicOutput(order, sampleRateHz);
  const layout = BUILT_IN_LAYOUTS.find((known) => known.name === key);
  return layout && loudspeakerOutput(layout, sampleRateHz, options);
}
