import { InputError } from "../../../base/input-error.ts";
import { quote } from "../../../base/wording.ts";
import { openRecording, type Recording } from "../../../pipeline/audio/recording.ts";
import { loadScene, resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { prepareRecording } from "../../../pipeline/inputs/prepare-sound.ts";
import { faded } from "../../../render/signal/fades.ts";
import { type SignalStream, trimStream } from "../../../render/signal/stream.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import type { Scene } from "../../../scene/schema.ts";
import { withRecording } from "../manifest.ts";
import { demandKnown, type ListeningTest, type TestRecording, type TestScene } from "../test-file/load-test.ts";
import { TEST_LIMITS } from "../test-file/schema.ts";

/** Without `seconds`, the room may ring on for this long after the longest recording. */
const DEFAULT_TAIL_SECONDS = 2;

type Source = Scene["sources"][number];

export interface PlannedStimulus {
  name: string;
  recording?: TestRecording;
  /** What each of the scene's playing sources emits, and the file that it is from. */
  parts: { dry: SignalStream; recording: Recording }[];
}

export interface PlannedScene {
  entry: TestScene;
  loaded: LoadedScene;
  /** Indices into the scene's lists. */
  sources: number[];
  receiver: number;
  stimuli: PlannedStimulus[];
}

function indexByName(subject: string, name: string | undefined, items: { name: string }[]): number {
  const names = items.map((item) => item.name);
  if (name === undefined) return 0;
  demandKnown(subject, name, names);
  return names.indexOf(name);
}

/** A test's recording comes from one source. Without one, every source that has its own recording plays. */
function playingSources(test: ListeningTest, entry: TestScene, { sources }: Scene, place: string): number[] {
  const chosen = indexByName(`${place}: source`, entry.source, sources);
  if (test.recordings) return [chosen];
  const candidates = entry.source === undefined ? [...sources.keys()] : [chosen];
  const playing = candidates.filter((index) => sources[index].audio !== undefined);
  if (playing.length > 0) return playing;
  throw new InputError(`${place} has nothing to play. Add "recordings" to the test, or "audio" to the scene's source.`);
}

/** An excerpt that begins in mid-note is faded in, or the room would echo the click. */
function fromStart(test: ListeningTest, dry: SignalStream, { name, start }: TestRecording): SignalStream {
  if (start === 0) return dry;
  const startFrame = Math.round(start * dry.sampleRateHz);
  const frameCount = dry.frameCount - startFrame;
  if (frameCount > 0) return faded(trimStream(dry, startFrame, frameCount), frameCount, { in: test.fade.in, out: 0 });
  const seconds = (dry.frameCount / dry.sampleRateHz).toFixed(1);
  throw new InputError(`${test.place.label}: recording ${quote(name)} lasts ${seconds} s. Give it an earlier start.`);
}

async function openPart(
  test: ListeningTest,
  loaded: LoadedScene,
  source: Source,
  replacement: TestRecording | undefined,
  warn: (message: string) => void,
): Promise<PlannedStimulus["parts"]> {
  const recording = await (replacement
    ? prepareRecording({ ...loaded, ...test.place }, { ...source, audio: replacement.file, delay: 0 })
    : prepareRecording(loaded, source));
  if (!recording) return [];
  const { stream, notes } = await openRecording(recording, test.output.sampleRate);
  notes.forEach(warn);
  return [{ dry: replacement ? fromStart(test, stream, replacement) : stream, recording }];
}

/** Reads a scene and the headers of its recordings, so that faults in them are found before anything is traced. */
export async function planScene(
  test: ListeningTest,
  entry: TestScene,
  warn: (message: string) => void,
): Promise<PlannedScene> {
  const place = `${test.place.label}: scene ${quote(entry.name)}`;
  const loaded = await loadScene(resolveScenePath(test.place, entry.file));
  const { scene } = loaded;
  if (scene.receivers.length === 0) throw new InputError(`${place} has no receiver to listen at. Add one.`);
  const receiver = indexByName(`${place}: receiver`, entry.receiver, scene.receivers);
  const sources = playingSources(test, entry, scene, place);

  const stimuli: PlannedStimulus[] = [];
  for (const recording of test.recordings ?? [undefined]) {
    const parts = await Promise.all(
      sources.map((index) => openPart(test, loaded, scene.sources[index], recording, warn)),
    );
    const name = withRecording(entry.name, recording?.name, test.recordings?.length ?? 1);
    stimuli.push({ name, recording, parts: parts.flat() });
  }
  return { entry, loaded, sources, receiver, stimuli };
}

/** The one length of all the stimuli. */
export function stimulusFrames(test: ListeningTest, scenes: PlannedScene[], channelCount: number): number {
  const { sampleRate } = test.output;
  const parts = scenes.flatMap((scene) => scene.stimuli).flatMap((stimulus) => stimulus.parts);
  const seconds =
    test.seconds ?? Math.max(...parts.map(({ dry }) => dry.frameCount)) / sampleRate + DEFAULT_TAIL_SECONDS;
  const mostSeconds = Math.min(TEST_LIMITS.seconds, Math.floor(TEST_LIMITS.samples / channelCount / sampleRate));
  if (seconds > mostSeconds) {
    throw new InputError(
      `${test.place.label}: a stimulus would last ${Math.ceil(seconds)} s, over the limit of ${mostSeconds} s ` +
        `for ${channelCount} channels at ${sampleRate} Hz. Set "seconds" to the length of an excerpt.`,
    );
  }
  if (test.fade.in + test.fade.out > seconds) {
    throw new InputError(`${test.place.label}: the fades are longer than the stimulus's ${seconds} s. Shorten "fade".`);
  }
  return Math.round(seconds * sampleRate);
}
