import { programmeOf } from "../../acoustics/findings/uses.ts";
import { mixSeeds } from "../../base/random.ts";
import { microphoneOffsets } from "../../scene/microphone-array.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { someReceiversOf } from "../../tracing/job.ts";
import type { BatchRunner, TraceJob } from "../../tracing/trace.ts";
import type { TracedPair } from "../formats/field.ts";
import type { TraceInputs } from "../formats/results.ts";
import type { SeatMap, SeatValues } from "../formats/seat-map.ts";
import { SEAT_MAP_FORMAT } from "../formats/seat-map.ts";
import { traceWithWaves, wavesFor } from "./add-waves.ts";
import { seatValues } from "./seat-map.ts";
import { sampledSeats, seatSample } from "./spreads.ts";
import { SystemMap } from "./system-map.ts";
import { traceInputs } from "./trace-inputs.ts";

/** All that tracing found. It serves any layout, head direction and recording. */
export interface Trace {
  inputs: TraceInputs;
  /** Source by source, and receiver by receiver within each. */
  pairs: TracedPair[];
  seatMap?: SeatMap;
}

/** The same with pairs that are made as they are asked for, so that they need not all be in memory. */
export interface TraceStream extends Omit<Trace, "pairs"> {
  pairs: AsyncIterable<TracedPair> | Iterable<TracedPair>;
}

export interface RunOptions {
  /** From `createTracePool`. Without one, all runs on the calling thread, and gives the same bytes. */
  runner?: BatchRunner;
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 within each activity. */
  onProgress?(fraction: number, activity: string): void;
}

/** No more fields than this wait in memory. Each group of a source has its seed, and so its rays. */
const RECEIVERS_AT_ONCE = 32;

export async function traceScene(prepared: PreparedScene, options: RunOptions = {}): Promise<Trace> {
  const stream = await streamTrace(prepared, options);
  const pairs: TracedPair[] = [];
  for await (const pair of stream.pairs) pairs.push(pair);
  return { ...stream, pairs };
}

export async function streamTrace(prepared: PreparedScene, options: RunOptions): Promise<TraceStream> {
  const seatMap = await mapSeats(prepared, options);
  return { inputs: traceInputs(prepared), pairs: tracePairs(prepared, options), seatMap };
}

/** What the tracer is asked for one source and all the receivers. */
export function traceJobFor(
  prepared: Pick<PreparedScene, "loaded" | "materials" | "air" | "sources" | "receivers">,
  source: number,
): TraceJob {
  const { seed, ...settings } = prepared.loaded.scene.tracing;
  const { position, directivity } = prepared.sources[source];
  return {
    ...settings,
    materials: prepared.materials,
    air: prepared.air,
    sourcePosition: position,
    directivity,
    receiverPositions: prepared.receivers.map((receiver) => receiver.position),
    seed: mixSeeds(seed, source),
  };
}

async function* tracePairs(prepared: PreparedScene, options: RunOptions): AsyncIterable<TracedPair> {
  const receiverCount = prepared.receivers.length;
  const pairCount = prepared.sources.length * receiverCount;
  for (const source of prepared.sources.keys()) {
    const whole = traceJobFor(prepared, source);
    const waves = receiverCount > 0 ? await wavesFor(prepared, whole) : undefined;
    for (let first = 0; first < receiverCount; first += RECEIVERS_AT_ONCE) {
      const job = someReceiversOf(whole, first, RECEIVERS_AT_ONCE);
      const onProgress = (fraction: number): void =>
        options.onProgress?.(
          (source * receiverCount + first + fraction * job.receiverPositions.length) / pairCount,
          "Tracing",
        );
      const { receivers, rays, converged } = await traceWithWaves(prepared, job, waves, {
        ...options,
        onProgress,
        offsets: prepared.receivers.slice(first, first + RECEIVERS_AT_ONCE).map(microphoneOffsets),
        findsStandingWaves: first === 0,
      });
      for (const [index, { field, estimate }] of receivers.entries()) {
        yield { source, receiver: first + index, field, estimate, rays, converged };
      }
    }
  }
}

async function mapSeats(prepared: PreparedScene, options: RunOptions): Promise<SeatMap | undefined> {
  const { seats, sources, loaded } = prepared;
  if (!loaded.scene.seatMap) return undefined;
  const receiverPositions = seats.map((seat) => seat.position);
  const slopeReceivers = sampledSeats(seats.length);
  const values: SeatValues[] = [];
  const systemMaps = prepared.systems.map((system) => new SystemMap(system));
  for (const [index, source] of sources.entries()) {
    const job = { ...traceJobFor(prepared, index), receiverPositions, slopeReceivers, parametersOnly: true };
    const onProgress = (fraction: number): void =>
      options.onProgress?.((index + fraction) / sources.length, "Mapping seats");
    const waves = await wavesFor(prepared, job);
    const trace = await traceWithWaves(prepared, job, waves, { ...options, onProgress });
    values.push({ ...seatValues(source, trace), sample: seatSample(prepared, index, trace) });
    for (const map of systemMaps) map.add(index, trace);
  }
  const systems = systemMaps.map((map) => map.values(programmeOf(loaded.scene.use)));
  return {
    version: SEAT_MAP_FORMAT.version,
    spacingMetres: loaded.scene.seatMap.spacing,
    seats,
    sources: values,
    ...(systems.length > 0 && { systems }),
  };
}
