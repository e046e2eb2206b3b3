import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { AURALIZE_VERSION } from "../../../base/version.ts";
import { loadSceneOutput } from "../../../pipeline/inputs/prepare-sound.ts";
import type { RunOptions } from "../../../pipeline/trace/trace-scene.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import { formatScene } from "../../../scene/format-scene.ts";
import { MANIFEST_FILE, MANIFEST_FORMAT, type Manifest } from "../manifest.ts";
import type { ListeningTest } from "../test-file/load-test.ts";
import { TEST_LIMITS } from "../test-file/schema.ts";
import { checkExportable, exportWebMushra } from "../webmushra/export.ts";
import { ordersFor } from "./orders.ts";
import { type PlannedScene, planScene, stimulusFrames } from "./plan.ts";
import { type RenderedStimulus, renderStimuli, type Studio } from "./render-stimuli.ts";
import { replaceStimuli } from "./replace-stimuli.ts";
import { channelWeightsOf, writeSounds } from "./write-sounds.ts";

export interface StimuliOptions extends RunOptions {
  /** Also export the test for webMUSHRA. */
  webmushra?: boolean;
}

export interface MadeStimuli {
  manifest: Manifest;
  warnings: string[];
}

function checkPlayable({ kind, channelNames }: Output, label: string): void {
  if (kind === "ambisonic" && channelNames.length > 1) {
    throw new InputError(
      `${label}: ambisonics needs a decoder to be heard. Set output.layout to "binaural", or to your rig.`,
    );
  }
  if (channelNames.length > TEST_LIMITS.channels) {
    throw new InputError(
      `${label}: the layout has ${channelNames.length} channels, over a browser's limit of ${TEST_LIMITS.channels}. Use fewer.`,
    );
  }
}

function manifestOf({ test, output, frameCount }: Studio, sounds: Pick<Manifest, "sample" | "stimuli">): Manifest {
  const { title, instructions, language, texts, method, attributes, level, loudness, fade, repeats, seed } = test;
  const isSilent = (channel: number): boolean => channelWeightsOf(output)[channel] === 0;
  return {
    generator: `auralize ${AURALIZE_VERSION}`,
    output: { ...test.output, sha256: output.files.at(0)?.sha256 },
    level,
    loudness,
    fade,
    repeats,
    seed,
    title,
    instructions,
    language,
    texts,
    method,
    attributes,
    seconds: frameCount / output.sampleRateHz,
    sampleRateHz: output.sampleRateHz,
    channels: output.channelNames.map((name, channel) => ({ name, isSilent: isSilent(channel) })),
    ...sounds,
    orders: ordersFor(test),
  };
}

async function fillDraft(folder: string, test: ListeningTest, options: StimuliOptions): Promise<MadeStimuli> {
  const warnings = new Set([...test.warnings, ...(options.webmushra ? checkExportable(test) : [])]);
  const warn = (message: string): void => void warnings.add(message);
  const output = await loadSceneOutput({ ...test.place, scene: test }, test.output.layout);
  output.warnings?.forEach(warn);
  checkPlayable(output, test.place.label);
  const scenes: PlannedScene[] = [];
  for (const entry of test.scenes) scenes.push(await planScene(test, entry, warn));
  const frameCount = stimulusFrames(test, scenes, output.channelNames.length);
  const studio: Studio = { test, output, frameCount, scratchFolder: join(folder, "scratch"), warn };

  const rendered: RenderedStimulus[] = [];
  for (const [index, scene] of scenes.entries()) {
    const onProgress = (fraction: number): void =>
      options.onProgress?.((index + fraction) / scenes.length, scene.entry.name);
    rendered.push(...(await renderStimuli(studio, scene, { ...options, onProgress })));
  }
  options.onProgress?.(1, "Setting the levels");
  const manifest = manifestOf(studio, await writeSounds(folder, studio, rendered));
  await rm(studio.scratchFolder, { recursive: true });
  if (options.webmushra) manifest.webMushra = await exportWebMushra(folder, manifest);
  await writeFile(join(folder, MANIFEST_FILE), formatScene(MANIFEST_FORMAT.encode(manifest)));
  return { manifest, warnings: [...warnings] };
}

/** Test file → scenes and recordings → sounds at true level → levels → a folder that `listen` serves. */
export function makeStimuli(test: ListeningTest, folder: string, options: StimuliOptions = {}): Promise<MadeStimuli> {
  return replaceStimuli(folder, (draftFolder) => fillDraft(draftFolder, test, options));
}
