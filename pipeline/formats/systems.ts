// The `systems` and `systemDelays` of results.json.

import * as z from "zod";
import { finding } from "./finding.ts";
import { type ByBand, figure, figureTable, parameterKeys } from "./values.ts";

export const systemResult = z.object({
  system: z.string(),
  receiver: z.string(),
  parameters: z.object(parameterKeys(figureTable<ByBand<number | null>>())),
  /** Why each null parameter is null. */
  reasons: z.object({ ...parameterKeys(z.record(z.string(), z.string()).optional()), STI: z.string().optional() }),
  singleNumbers: z.object({ ...parameterKeys(figure.nullable()), STI: figure.nullable() }),
  /** In dB SPL, at 500 to 1000 Hz. */
  soundPressureLevelDb: figure.nullable(),
  echoes: z.array(finding),
  stiWithSuggestedDelays: figure.nullable(),
});

export const systemDelay = z.object({
  system: z.string(),
  source: z.string(),
  /** The scene's. */
  delaySeconds: figure,
  /** The earliest of a system's is the earliest of the scene's. */
  suggestedSeconds: figure,
});

export type SystemResult = z.output<typeof systemResult>;
export type SystemDelay = z.output<typeof systemDelay>;
