import { InputError } from "../../base/input-error.ts";
import { loudspeakersOf } from "../../render/layouts/layout.ts";
import { type LoudspeakerOutput, loudspeakerOutput } from "../../render/synthesis/output.ts";
import type { State } from "./state.ts";

export const SAMPLE_RATE_HZ = 48_000;

export interface Panning {
  /** Missing if the panner cannot work with the layout. */
  output?: LoudspeakerOutput;
  problem?: string;
  /** For each source, each channel's gain. All are 0 while there is a problem. */
  gains: number[][];
}

let last: (Pick<State, "layout" | "options"> & Omit<Panning, "gains">) | undefined;

/** The gains that `auralize gains` prints. The panner is kept while only sources move. */
export function pan({ layout, options, sources }: State): Panning {
  if (last?.layout !== layout || last.options !== options)
    last = { layout, options, ...outputFor({ layout, options }) };
  const { output, problem } = last;
  const silence = layout.channels.map(() => 0);
  return { output, problem, gains: sources.map(({ position }) => output?.panner.gains(position) ?? silence) };
}

function outputFor({ layout, options }: Pick<State, "layout" | "options">): Omit<Panning, "gains"> {
  try {
    const output = loudspeakerOutput(layout, SAMPLE_RATE_HZ, options);
    if (output.panner.gains([1, 0, 0]).every(Number.isFinite)) return { output };
    const isWeightless = loudspeakersOf(layout).every(({ weight }) => weight === 0);
    return {
      problem: isWeightless ? "Every weight is 0. Give some loudspeaker more." : "Move the loudspeakers apart.",
    };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

/** The options that make a scene or a command pan as the page does. */
export function optionsToGive({ options }: State): [name: string, value: string | number][] {
  const { panner, law, rolloffDb, blurMetres, hull } = options;
  if (panner === "vbap") return law === "tangent" ? [] : [["law", law]];
  return Object.entries({ panner, rolloff: rolloffDb, blur: blurMetres, hull });
}
