import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { BAND_COUNT } from "../../acoustics/bands.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PreparedSound } from "../inputs/prepare-sound.ts";
import { listenerOf, makeResponses, type PairResponses } from "../responses/make-responses.ts";
import { tryDelegateResponses } from "../threads/trace-pool.ts";
import type { TraceStream } from "../trace/trace-scene.ts";

/** With fewer pairs, a worker's cold start costs more than its help saves. */
const MIN_SHARED_PAIRS = 6;
/** Larger responses are made one at a time, for memory's sake. */
const MAX_SHARED_SAMPLES = 2 ** 23;
const MAX_WAITING = 16;

/** Each pair with its responses, in order. Those that the runner's workers are free for are made there. */
export async function* respondToPairs(
  prepared: PreparedScene,
  sound: PreparedSound,
  pairs: TraceStream["pairs"],
  runner: BatchRunner | undefined,
): AsyncIterable<[TracedPair, PairResponses]> {
  const runId = randomUUID();
  const isShared = prepared.sources.length * prepared.receivers.length >= MIN_SHARED_PAIRS;

  function tryDelegate({ field, receiver }: TracedPair): Promise<PairResponses> | undefined {
    const seconds = (field.histogram.energy.length / BAND_COUNT) * field.histogram.binSeconds;
    const channelCount = sound.output.channelNames.length + (prepared.receivers[receiver].array?.length ?? 0);
    const samples = seconds * sound.output.sampleRateHz * channelCount;
    if (!runner || !isShared || samples > MAX_SHARED_SAMPLES) return undefined;
    return tryDelegateResponses(runner, {
      runId,
      loaded: prepared.loaded,
      field,
      listener: listenerOf(prepared, receiver),
    });
  }

  const waiting: { traced: TracedPair; responses: Promise<PairResponses>; isDone: boolean }[] = [];
  for await (const traced of pairs) {
    const elsewhere = tryDelegate(traced);
    const entry = { traced, responses: elsewhere ?? makeResponses(prepared, sound, traced), isDone: false };
    const markDone = (): void => {
      entry.isDone = true;
    };
    const done = entry.responses.then(markDone, markDone);
    waiting.push(entry);
    if (!elsewhere) await done;
    // The workers' answers come in only when the event loop turns.
    await setImmediate();
    while (waiting[0]?.isDone || waiting.length > MAX_WAITING) {
      const [first] = waiting.splice(0, 1);
      yield [first.traced, await first.responses];
    }
  }
  for (const { traced, responses } of waiting) yield [traced, await responses];
}
