import { decibels } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import type { SignalStream } from "../../render/signal/stream.ts";
import type { Output } from "../../render/synthesis/output.ts";
import type { LoadedScene, ScenePlace } from "../../scene/check-scene.ts";
import { levelOfSource } from "../../scene/prepare-sources.ts";
import { type InputFile, isBuiltInLayout } from "../../scene/scene-files.ts";
import type { Scene } from "../../scene/schema.ts";
import { openRecording, type Recording } from "../audio/recording.ts";
import { hashFile } from "../files/hash.ts";
import { readInput } from "../files/read-input.ts";
import { type LoadedOutput, loadOutput } from "./load-output.ts";
import { resolveScenePath } from "./load-scene.ts";

/** What a scene is played on, and what its sources play. */
export interface PreparedSound {
  output: Output;
  /** A second output, where the scene asks for headphones beside another layout. */
  headphones?: Output;
  /** By source. */
  recordings: (Recording | undefined)[];
  inputs: InputFile[];
  warnings: string[];
}

/** A sample of 1 stands for a pressure of 1 Pa. */
const ONE_PASCAL_DB = decibels(1 / 20e-6 ** 2);

/** Reads the layout and checks the recordings, so that a fault in them is found before a long trace. */
export async function prepareSound(loaded: LoadedScene, { isSilent = false } = {}): Promise<PreparedSound> {
  const { layout, hrtf, headphones: wantsHeadphones } = loaded.scene.output;
  const output = await loadSceneOutput(loaded, layout);
  const isBinaural = output.kind === "binaural";
  const headphones = wantsHeadphones && !isBinaural ? await loadSceneOutput(loaded, "binaural") : undefined;
  const sound: PreparedSound = {
    output,
    headphones,
    recordings: [],
    inputs: [
      ...output.files.map((file) => ({ name: isBinaural && hrtf ? hrtf : layout, ...file })),
      ...(headphones?.files ?? []).map((file) => ({ name: hrtf ?? file.path, ...file })),
    ],
    warnings: [...(output.warnings ?? []), ...(headphones?.warnings ?? [])],
  };
  if (hrtf !== undefined && !isBinaural && !headphones) {
    sound.warnings.push('output.hrtf is unused. Set output.layout to "binaural", or output.headphones to true.');
  }
  for (const source of loaded.scene.sources) {
    const recording = isSilent ? undefined : await prepareRecording(loaded, source);
    sound.recordings.push(recording);
    if (!recording || sound.inputs.some(({ name }) => name === recording.name)) continue;
    sound.inputs.push({ name: recording.name, path: recording.path, sha256: await hashFile(recording.path) });
  }
  return sound;
}

type OutputSettings = Omit<Scene["output"], "headphones" | "sofa">;

/** The output that a scene's settings describe, with `layout` in place of its own. */
export function loadSceneOutput(
  loaded: ScenePlace & { scene: { output: OutputSettings } },
  layout: string,
): Promise<LoadedOutput> {
  const { sampleRate, panner, law, rolloff, blur, hull, hrtf } = loaded.scene.output;
  const asWritten = (path: string): string => resolveScenePath({ folder: "" }, path);
  return loadOutput(
    {
      layout: isBuiltInLayout(layout) ? layout : asWritten(layout),
      hrtf: hrtf && asWritten(hrtf),
      sampleRateHz: sampleRate,
      panner,
      law,
      rolloffDb: rolloff,
      blurMetres: blur,
      hull,
    },
    loaded.folder,
  );
}

/** What a source plays, with its level turned into a gain. Undefined if it has no audio. */
export async function prepareRecording(
  loaded: LoadedScene,
  source: Scene["sources"][number],
): Promise<(Recording & { name: string }) | undefined> {
  const { name, audio, gainDb, delay, effects } = source;
  if (audio === undefined) return undefined;
  const levelDb = await levelOfSource(source, loaded.label, (file) => readInput(resolveScenePath(loaded, file)));
  const recording = { path: resolveScenePath(loaded, audio), name: audio, effects };
  try {
    const { stream } = await openRecording(recording, loaded.scene.output.sampleRate);
    const meanSquare = levelDb === undefined ? 0 : await meanSquareOf(stream);
    const calibrationDb = levelDb !== undefined && meanSquare > 0 ? levelDb - ONE_PASCAL_DB - decibels(meanSquare) : 0;
    return { ...recording, gainDb: gainDb + calibrationDb, delaySeconds: delay };
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(`${loaded.label}: the audio of source ${quote(name)}: ${cause.message}`, { cause });
  }
}

async function meanSquareOf(stream: SignalStream): Promise<number> {
  let energy = 0;
  for await (const [samples] of stream.blocks()) {
    for (let frame = 0; frame < samples.length; frame++) energy += samples[frame] ** 2;
  }
  return energy / stream.frameCount;
}
