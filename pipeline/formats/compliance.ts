// The `target` and `compliance` of results.json.

import * as z from "zod";
import { type Compliance, VERDICTS } from "../../acoustics/targets/judge.ts";
import { LIMITED_NAMES } from "../../acoustics/targets/limit.ts";
import type { KeysOf } from "../../base/format.ts";
import { range } from "./ranges.ts";
import { figure, figures } from "./values.ts";

export const targetSummary = z.object({
  title: z.string(),
  source: z.string().optional(),
  conditions: z.array(z.string()),
  applies: z.boolean(),
});

export const compliance = z.object({
  parameter: z.enum(LIMITED_NAMES),
  band: figure.nullable(),
  meanOfBands: figures().optional(),
  everySeat: z.boolean().optional(),
  value: figure.nullable(),
  min: figure.nullable(),
  max: figure.nullable(),
  passes: z.boolean().nullable(),
  range: range.optional(),
  verdict: z.enum(VERDICTS).nullable().optional(),
} satisfies KeysOf<Compliance>);
