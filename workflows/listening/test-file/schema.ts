import * as z from "zod";
import { defineFormat, optionalVersion } from "../../../base/format.ts";
import { name as nameInScene, path } from "../../../base/json/values.ts";
import { MAX_SEED } from "../../../scene/limits.ts";
import { sceneSchema } from "../../../scene/schema.ts";
import { scaleSchema } from "./scale.ts";

const TEST_VERSION = 1;

export const TEST_LIMITS = {
  stimuli: 100,
  attributes: 50,
  pairs: 100,
  /** For one listener. */
  trials: 500,
  seconds: 120,
  /** In one stimulus, over all its channels: a page holds three at once. */
  samples: 2 ** 26,
  /** The most that the Web Audio API promises. */
  channels: 32,
} as const;

/** An accent may be typed as part of its letter or after it. */
const name = nameInScene.normalize();
const text = z.string().trim().max(20_000);

/** A list whose items may be cut down to the text of their one required key. */
function listOf<Item extends z.ZodObject>(key: string, item: Item, maxCount: number): z.ZodType<z.output<Item>[]> {
  const expand = (written: unknown): z.output<Item> =>
    typeof written === "string" ? item.parse({ [key]: written }) : (written as z.output<Item>);
  return z
    .array(z.union([item.shape[key], item]).transform(expand))
    .min(1)
    .max(maxCount);
}

const scene = z.strictObject({
  file: path,
  name: name.optional(),
  label: text.optional(),
  source: nameInScene.optional(),
  receiver: nameInScene.optional(),
});

const recording = z.strictObject({ file: path, name: name.optional(), start: z.number().min(0).default(0) });

const attribute = z.strictObject({
  name,
  label: name.optional(),
  description: text.optional(),
  low: name.optional(),
  high: name.optional(),
  scale: scaleSchema.optional(),
  recordings: z.array(name).min(1).optional(),
});

const fade = z.strictObject({ in: z.number().min(0).default(0.02), out: z.number().min(0).default(0.5) });

const sceneOutput = sceneSchema.shape.output.unwrap();
const output = sceneOutput
  .omit({ headphones: true, sofa: true })
  .extend({ layout: sceneOutput.shape.layout.unwrap().default("binaural") });

const testSchema = z.strictObject({
  version: optionalVersion(TEST_VERSION),
  title: name.default("Listening test"),
  instructions: z.union([text, z.array(text).transform((paragraphs) => paragraphs.join("\n\n"))]).default(""),
  language: name.default("en"),
  texts: z.record(z.string(), text).default({}),
  scenes: listOf("file", scene, TEST_LIMITS.stimuli),
  recordings: listOf("file", recording, TEST_LIMITS.stimuli).optional(),
  output: output.prefault({}),
  seconds: z.number().min(0.5).max(TEST_LIMITS.seconds).optional(),
  fade: fade.prefault({}),
  level: z.enum(["matched", "relative"]).default("matched"),
  loudness: z.number().min(-50).max(0).default(-23),
  method: z.enum(["rating", "abx"]).default("rating"),
  attributes: listOf("name", attribute, TEST_LIMITS.attributes).optional(),
  scale: scaleSchema.prefault({ min: -2, max: 2 }),
  reference: name.optional(),
  pairs: z
    .array(z.tuple([name, name]))
    .min(1)
    .max(TEST_LIMITS.pairs)
    .optional(),
  repeats: z.int().min(1).max(TEST_LIMITS.trials).optional(),
  seed: z.int().min(0).max(MAX_SEED).default(1),
});

export const TEST_FORMAT = defineFormat({ version: TEST_VERSION, schema: testSchema });

export type TestSettings = z.output<typeof testSchema>;
