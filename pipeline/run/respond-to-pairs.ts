import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { BAND_COUNT } from "../../acoustics/bands.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PreparedSound } from "../inputs/prepare-sound.ts";
import { listenerOf } from "../responses/make-responses.ts";
import { type HeardPair, makePart, RESPONSE_ERRAND, type ResponsePart } from "../responses/response-errand.ts";
import { delegate, freeWorker } from "../threads/errands.ts";
import type { TraceStream } from "../trace/trace-scene.ts";

/** Larger responses are made one at a time, for memory's sake. */
const MAX_SHARED_SAMPLES = 2 ** 23;
const MAX_WAITING = 16;
/** The calling thread cannot hand out more while it makes a response, and describes and writes another. */
const ORDERS_PER_WORKER = 3;

interface WaitingPair {
  traced: TracedPair;
  parts: Promise<Partial<HeardPair>>[];
  doneCount: number;
}

async function whole({ traced, parts }: WaitingPair): Promise<[TracedPair, HeardPair]> {
  return [traced, Object.assign({}, ...(await Promise.all(parts)))];
}

/** Each pair with its responses, in order. Those that the runner's workers are free for are made there. */
export async function* respondToPairs(
  prepared: PreparedScene,
  sound: PreparedSound,
  pairs: TraceStream["pairs"],
  runner: BatchRunner | undefined,
): AsyncIterable<[TracedPair, HeardPair]> {
  const run = { runId: randomUUID(), loaded: prepared.loaded };
  const parts: ResponsePart["part"][] = sound.headphones ? ["headphones", "output"] : ["output"];
  let pairsLeft = prepared.sources.length * prepared.receivers.length;

  function isSmall({ histogram }: ResponsePart["field"], { microphones }: ResponsePart["listener"]): boolean {
    const seconds = (histogram.energy.length / BAND_COUNT) * histogram.binSeconds;
    const channelCount = sound.output.channelNames.length + microphones.length;
    return seconds * sound.output.sampleRateHz * channelCount <= MAX_SHARED_SAMPLES;
  }

  const waiting: WaitingPair[] = [];
  for await (const traced of pairs) {
    const [field, listener] = [traced.field, listenerOf(prepared, traced.receiver)];
    const entry: WaitingPair = { traced, parts: [], doneCount: 0 };
    waiting.push(entry);
    pairsLeft--;
    for (const part of parts) {
      // The ears take longest, so they have first call on the workers. Towards the end, more is made here.
      const roomForOutput = Math.min(sound.headphones ? 1 : ORDERS_PER_WORKER, 2 * pairsLeft);
      const room = part === "headphones" ? ORDERS_PER_WORKER : roomForOutput;
      const worker = isSmall(field, listener) && freeWorker(runner, room);
      const here = (): Promise<Partial<HeardPair>> => makePart({ part, field, listener }, sound);
      const made = worker
        ? delegate(worker, RESPONSE_ERRAND, { order: { ...run, part, field, listener }, here })
        : here();
      const count = (): number => entry.doneCount++;
      const done = made.then(count, count);
      entry.parts.push(made);
      if (!worker) await done;
    }
    // The workers' answers come in only when the event loop turns.
    await setImmediate();
    while (waiting[0]?.doneCount === parts.length || waiting.length > MAX_WAITING) yield whole(waiting.splice(0, 1)[0]);
  }
  for (const entry of waiting) yield whole(entry);
}
