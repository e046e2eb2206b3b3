import { basename, join } from "node:path";
import { quote } from "../../../base/wording.ts";
import { mixFor } from "../../../pipeline/audio/playback.ts";
import { openWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { hashFile } from "../../../pipeline/files/hash.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { LoadedOutput } from "../../../pipeline/inputs/load-output.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { hearMoving, isMoving } from "../../../pipeline/moving/hear-moving.ts";
import { listenerOf } from "../../../pipeline/responses/make-responses.ts";
import { describeTrace } from "../../../pipeline/results/describe.ts";
import { type RunOptions, traceScene } from "../../../pipeline/trace/trace-scene.ts";
import { faded } from "../../../render/signal/fades.ts";
import type { SignalStream } from "../../../render/signal/stream.ts";
import { MAX_FADE_SECONDS, synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Stimulus } from "../manifest.ts";
import type { ListeningTest } from "../test-file/load-test.ts";
import type { Unscaled } from "./levels.ts";
import type { PlannedScene, PlannedStimulus } from "./plan.ts";

/** What all the stimuli of a test share. */
export interface Studio {
  test: ListeningTest;
  output: LoadedOutput;
  frameCount: number;
  /** Where sounds wait at their true levels until all are known. */
  scratchFolder: string;
  warn(message: string): void;
}

export interface RenderedStimulus extends Unscaled {
  identity: Pick<Stimulus, "name" | "scene" | "recording" | "label">;
  /** For the manifest's readers. */
  madeFrom: object;
}

/** The scene as it is traced for a test: the playing sources and one seat, with the whole scene's aims and facings. */
async function prepareSeat({ loaded, sources, receiver }: PlannedScene): Promise<PreparedScene> {
  const narrowed = <Whole extends { sources: unknown[]; receivers: unknown[] }>(whole: Whole): Whole => ({
    ...whole,
    sources: sources.map((index) => whole.sources[index]),
    receivers: [whole.receivers[receiver]],
  });
  const scene = { ...loaded.scene, seatMap: undefined, systems: undefined, deskLines: undefined };
  return { ...narrowed(await prepareScene({ ...loaded, scene })), loaded: { ...loaded, scene: narrowed(scene) } };
}

async function describeMaking(
  results: Results,
  { entry, loaded }: PlannedScene,
  stimulus: PlannedStimulus,
): Promise<object> {
  const inputs = new Map([[entry.file, await hashFile(loaded.label)], ...Object.entries(results.inputs)]);
  for (const { recording } of stimulus.parts)
    inputs.set(recording.name ?? recording.path, await hashFile(recording.path));
  const [{ name, position, facing }] = results.receivers;
  return {
    sources: results.sources.map(({ name, rays, converged }, source) => ({
      name,
      rays,
      converged,
      singleNumbers: results.pairs[source].singleNumbers,
    })),
    receiver: { name, position, facing },
    start: stimulus.recording?.start ?? 0,
    tracing: loaded.scene.tracing,
    inputs: Object.fromEntries(inputs),
  };
}

/** Traces a scene once, and plays each of its stimuli through the responses. */
export async function renderStimuli(
  { test, output, frameCount, scratchFolder, warn }: Studio,
  planned: PlannedScene,
  options: RunOptions,
): Promise<RenderedStimulus[]> {
  const { entry, loaded } = planned;
  const prepared = await prepareSeat(planned);
  const trace = await traceScene(prepared, options);
  // A cut that comes after the end of the stimuli is not worth a warning.
  const isCutHeard = frameCount / output.sampleRateHz > loaded.scene.tracing.maxSeconds - MAX_FADE_SECONDS;
  const pairs = trace.pairs.map((pair) => ({
    ...pair,
    field: { ...pair.field, cutShort: pair.field.cutShort && isCutHeard },
  }));
  const results = describeTrace(prepared, { ...trace, pairs });
  for (const warning of results.warnings) warn(`${basename(loaded.label)}: ${warning}`);
  const listener = listenerOf(prepared, 0);
  const responses = await Promise.all(trace.pairs.map(({ field }) => synthesiseResponses(field, output, listener)));
  const seat = {
    responses: (source: number) => responses[source].channels,
    moving(source: number, dry: SignalStream): Promise<SignalStream> | undefined {
      const pair = { source, receiver: 0 };
      return isMoving(prepared, pair) ? hearMoving(prepared, pair, dry, output, options) : undefined;
    },
  };

  const rendered: RenderedStimulus[] = [];
  for (const [index, stimulus] of planned.stimuli.entries()) {
    const mix = await mixFor(seat, stimulus.parts.map(({ dry }) => dry).entries(), output.channelNames.length);
    const path = join(scratchFolder, `${test.scenes.indexOf(entry)}-${index}.wav`);
    await writeWav(path, faded(mix, frameCount, test.fade));
    rendered.push({
      place: `${test.place.label}: the stimulus ${quote(stimulus.name)}`,
      sound: await openWav(path),
      identity: { name: stimulus.name, scene: entry.name, recording: stimulus.recording?.name, label: entry.label },
      madeFrom: await describeMaking(results, planned, stimulus),
    });
  }
  return rendered;
}
