import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { defineFormat } from "../../base/format.ts";
import { InputError } from "../../base/input-error.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { quote } from "../../base/wording.ts";
import { sha256 } from "../../pipeline/files/hash.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { scaleSchema } from "./test-file/scale.ts";

export const MANIFEST_FILE = "manifest.json";

/** How something was made. It is for people, and nothing that we do depends on it. */
const forTheRecord = z.unknown().optional();

const attribute = z.object({
  name: z.string(),
  label: z.string(),
  description: z.string().optional(),
  low: z.string().optional(),
  high: z.string().optional(),
  scale: scaleSchema,
  /** Those that it is asked of; all, if absent. */
  recordings: z.array(z.string()).optional(),
});

/** A sound's file is named by its own hash, which tells a listener nothing. */
const sound = z.object({ file: z.string().regex(/^audio\/[\da-f]+\.wav$/), sha256: z.string() });

const stimulus = sound.extend({
  /** The scene's, followed by the recording's in brackets if the test has several. */
  name: z.string(),
  scene: z.string(),
  recording: z.string().optional(),
  label: z.string().optional(),
  /** From the true level to the file's. */
  gainDb: z.number(),
  loudnessLufs: z.number(),
  peakDbfs: z.number(),
  madeFrom: forTheRecord,
});

const manifestSchema = z.object({
  version: z.int().min(1),
  generator: forTheRecord,
  output: forTheRecord,
  level: forTheRecord,
  loudness: forTheRecord,
  fade: forTheRecord,
  repeats: forTheRecord,
  seed: forTheRecord,
  title: z.string(),
  instructions: z.string(),
  language: z.string(),
  texts: z.record(z.string(), z.string()),
  method: z.enum(["rating", "abx"]),
  attributes: z.array(attribute),
  seconds: z.number(),
  sampleRateHz: z.int(),
  channels: z.array(z.object({ name: z.string(), isSilent: z.boolean() })).min(1),
  /** What the listener sets the level by. */
  sample: sound,
  stimuli: z.array(stimulus).min(1),
  /** The files of the export, if there is one. */
  webMushra: z.array(z.string().regex(/^webmushra\/configs(\/[\w-]+)+\.(yaml|wav)$/)).optional(),
  /** For each listener in turn, each trial's stimuli by name: the one to rate and any reference; or A, B and X. */
  orders: z.array(z.array(z.array(z.string()).min(1).max(3)).min(1)).min(1),
});

export const MANIFEST_FORMAT = defineFormat({ version: 1, schema: manifestSchema });

export type Manifest = Omit<z.output<typeof manifestSchema>, "version">;
export type Attribute = z.output<typeof attribute>;
export type SoundFile = z.output<typeof sound>;
export type Stimulus = z.output<typeof stimulus>;

export async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, MANIFEST_FILE);
  if (!existsSync(path)) {
    throw new InputError(
      `${folder}: it holds no listening test. Name a folder made by "auralize stimuli TEST --out DIR".`,
    );
  }
  const manifest = MANIFEST_FORMAT.decode(parseJson(await readInput(path), path), path);
  const names = new Set(manifest.stimuli.map(({ name }) => name));
  const unknown = manifest.orders.flat(2).find((name) => !names.has(name));
  if (unknown !== undefined) {
    throw new InputError(`${path}: orders names ${quote(unknown)}, which is no stimulus. Restore the file.`);
  }
  return manifest;
}

/** A hash of all that gives an answer its meaning. The wording is left out, so that a typing slip can be mended. */
export function fingerprintOf({ method, stimuli, attributes, orders }: Manifest): string {
  const sounds = stimuli.map((item) => [item.name, item.sha256]);
  const scales = attributes.map(({ name, recordings, scale }) => [name, recordings, scale.min, scale.max, scale.step]);
  return sha256(JSON.stringify([method, sounds, scales, orders])).slice(0, 16);
}

/** The stimuli of each trial, for the listener who was given `order` (from 1). */
export function trialsOf({ orders, stimuli }: Manifest, order: number): Stimulus[][] {
  const byName = new Map(stimuli.map((item) => [item.name, item]));
  return orders[(order - 1) % orders.length].map((names) => names.flatMap((name) => byName.get(name) ?? []));
}

export function withRecording(name: string, recording: string | undefined, recordingCount: number): string {
  return recordingCount > 1 ? `${name} (${recording})` : name;
}

/**
 * The attributes that are asked of a stimulus. One that is asked of several recordings is `ratedAs` one attribute for
 * each, so that the analysis compares rooms on the same sound.
 */
export function attributesFor(manifest: Manifest, { recording }: Stimulus): (Attribute & { ratedAs: string })[] {
  const recordingCount = new Set(manifest.stimuli.map((item) => item.recording)).size;
  return manifest.attributes
    .filter(({ recordings }) => recordings?.includes(recording ?? "") ?? true)
    .map((item) => ({
      ...item,
      ratedAs: withRecording(item.name, recording, item.recordings?.length ?? recordingCount),
    }));
}
