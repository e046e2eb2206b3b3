// One of the `findings` of results.json.

import * as z from "zod";
import type { BassFinding } from "../../acoustics/bass/findings.ts";
import type { EchoFinding, Finding, RangeFinding } from "../../acoustics/findings/findings.ts";
import type { Range } from "../../acoustics/findings/uses.ts";
import type { KeysOf } from "../../base/format.ts";
import { figure } from "./values.ts";

function word<Word extends string>(): z.ZodType<Word> {
  return z.custom<Word>((value) => typeof value === "string");
}

const outOfRange = z.object({
  kind: z.literal("range"),
  message: z.string(),
  parameter: word<RangeFinding["parameter"]>(),
  value: figure,
  range: z.object({ min: figure.optional(), max: figure.optional() } satisfies KeysOf<Range>),
  source: z.string().optional(),
  receiver: z.string().optional(),
} satisfies KeysOf<RangeFinding>);

const echo = z.object({
  kind: z.literal("echo"),
  message: z.string(),
  source: z.string(),
  receiver: z.string(),
  programme: word<EchoFinding["programme"]>(),
  delaySeconds: figure,
  criterion: figure,
  system: z.string().optional(),
  surfaces: z.array(z.string()),
} satisfies KeysOf<EchoFinding>);

const boomOrHole = z.object({
  kind: z.enum(["boom", "hole"]),
  message: z.string(),
  source: z.string(),
  receiver: z.string(),
  frequencyHz: figure,
  deviationDb: figure,
} satisfies KeysOf<BassFinding>);

export const finding = z.discriminatedUnion("kind", [outOfRange, echo, boomOrHole]) satisfies z.ZodType<Finding>;
