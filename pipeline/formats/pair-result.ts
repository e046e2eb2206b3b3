// One of the `pairs` of results.json.

import * as z from "zod";
import type { InterauralName } from "../../acoustics/parameters/names.ts";
import { rangeKeys } from "./ranges.ts";
import { type ByBand, figure, figures, figureTable, parameterKeys, resultPath } from "./values.ts";

function interauralKeys<Schema extends z.ZodType>(schema: Schema): Record<InterauralName, z.ZodOptional<Schema>> {
  return { IACC: schema.optional(), IACCE: schema.optional(), IACCL: schema.optional() };
}

const byBand = figureTable<ByBand<number | null>>();
const reasonByBand = z.record(z.string(), z.string());
const singleNumbers = z.object({ ...parameterKeys(figure.nullable()), STI: figure.nullable() });

export const pairResult = z.object({
  source: z.string(),
  receiver: z.string(),
  distanceMetres: figure,
  /** A two-ear output adds IACC, which is measured from its response. */
  parameters: z.object({ ...parameterKeys(byBand), ...interauralKeys(byBand) }),
  standardErrors: z.object(parameterKeys(byBand)),
  /** Why each null parameter is null. */
  reasons: z.object({
    ...parameterKeys(reasonByBand.optional()),
    ...interauralKeys(reasonByBand),
    STI: z.string().optional(),
  }),
  singleNumbers,
  singleNumberErrors: singleNumbers,
  ...rangeKeys,
  /** The bass ratio, the initial time delay gap in ms, and stage support in dB. Absent from the first release's. */
  hallFigures: z
    .object({
      BR: figure.nullable(),
      ITDG: figure.nullable(),
      STearly: figure.nullable().optional(),
      STlate: figure.nullable().optional(),
    })
    .optional(),
  /** By band. Only a receiver 1 m from its source has it. */
  stageSupport: z.object({ STearly: byBand, STlate: byBand }).optional(),
  /** In dB SPL, if the source has a `levelDb`. */
  soundPressureLevelDb: figure.nullable().optional(),
  /** A steady tone's level at each of `waves.frequenciesHz`, against the source at 1 m. Only where waves were solved. */
  bassResponseDb: figures().optional(),
  /** Whether the direct sound arrives. */
  lineOfSight: z.boolean(),
  /** Whether `tracing.maxSeconds` ended the response while it was still sounding. */
  cutShort: z.boolean(),
  files: z.object({
    field: resultPath.optional(),
    arrivals: resultPath.optional(),
    /** The paths by way of edges, if diffraction was on. */
    edges: resultPath.optional(),
    response: resultPath.optional(),
    omni: resultPath.optional(),
    /** The response at the two ears, where headphones were asked for beside another layout. */
    binaural: resultPath.optional(),
    /** A channel for each microphone, where the receiver has an array. */
    array: resultPath.optional(),
  }),
});

export type PairResult = z.output<typeof pairResult>;

/** Single numbers after ISO 3382-1, and STI. */
export type SingleNumbers = z.output<typeof singleNumbers>;
