// What the wave solver adds to a saved field, and to results.json.

import * as z from "zod";
import type { FloorMap, LowBand, Mode, StandingWaves } from "../../acoustics/low-band.ts";
import type { KeysOf } from "../../base/format.ts";
import { figure, figures, float32Array, vector } from "./values.ts";

export const lowBand = z.object({
  upToHz: figure,
  spacingMetres: figure,
  speedMetresPerSecond: figure,
  sampleRateHz: figure,
  startSeconds: figure,
  pressure: float32Array,
  gradient: z.array(float32Array),
  direct: figures(),
  microphones: z.array(z.object({ offset: vector, pressure: float32Array })),
} satisfies KeysOf<LowBand>);

const mode = z.object({ frequencyHz: figure, decaySeconds: figure, levelDb: figure } satisfies KeysOf<Mode>);

const floor = z.object({
  origin: vector,
  spacingMetres: figure,
  columnCount: z.int(),
  rowCount: z.int(),
  cellsPerPoint: z.int(),
  air: z.custom<Uint8Array>((array) => array instanceof Uint8Array),
  frequenciesHz: figures(),
  pressure: float32Array,
} satisfies KeysOf<FloorMap>);

export const standingWaves = z.object({ modes: z.array(mode), floor } satisfies KeysOf<StandingWaves>);

/** The `waves` of results.json. */
export const waveSummary = z.object({
  upToHz: figure,
  matchDecay: z.boolean(),
  /** Of the grid. */
  spacingMetres: figure,
  /** The centres in Hz of the bands whose EDT, C50, C80, D50, Ts and G are the mean of the rays' and the waves'. */
  blendedBands: figures(),
  /** The strongest that any source excites, lowest first. */
  modes: z.array(mode),
  /** Those of each pair's `bassResponseDb`. */
  frequenciesHz: figures(),
});

export type WaveSummary = z.output<typeof waveSummary>;

/** What made the sound of each band, by its centre in Hz. */
export const solvers = z.record(z.string(), z.enum(["waves", "waves and rays", "rays"]));
