import { SOLVER_VERSION } from "../../base/version.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { resolveScene } from "../../scene/resolve-scene.ts";
import type { Scene } from "../../scene/schema.ts";
import { tracedPart } from "../../scene/traced-part.ts";
import { hashData } from "../files/hash.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PairResult } from "../formats/pair-result.ts";
import { readField, readResults, readSeatMap } from "../formats/read-result.ts";
import type { Results } from "../formats/results.ts";
import { changedParts, refuseChanges, type TracePart } from "./trace-inputs.ts";
import { type RunOptions, streamTrace, type TraceStream } from "./trace-scene.ts";

export interface TraceOptions extends RunOptions {
  /** An earlier trace of the same room and positions, which saves tracing again. */
  trace?: TraceStream;
  /** Likewise, the folder of an earlier result. */
  from?: string;
}

/** These rest on our own tables and formulas too, such as the material library, which a release may correct. */
const DERIVED_PARTS: readonly TracePart[] = ["materials", "air", "sources", "seatMap"];

/** A new trace, or the earlier one that the options name, provided that it is of this scene. */
export async function obtainTrace(prepared: PreparedScene, options: TraceOptions): Promise<TraceStream> {
  if (options.from !== undefined) return readTrace(prepared, options.from);
  if (!options.trace) return streamTrace(prepared, options);
  refuseChanges(prepared, changedParts(prepared, options.trace.inputs), "the trace");
  return { ...options.trace, seatMap: prepared.seats.length > 0 ? options.trace.seatMap : undefined };
}

async function readTrace(prepared: PreparedScene, folder: string): Promise<TraceStream> {
  const results = await readResults(folder);
  const isExcused = results.traceInputs.solver !== SOLVER_VERSION && isWrittenAlike(prepared, results);
  const changed = changedParts(prepared, results.traceInputs);
  refuseChanges(prepared, isExcused ? changed.filter((part) => !DERIVED_PARTS.includes(part)) : changed, folder);
  const seatMap = prepared.seats.length > 0 ? await readSeatMap(folder, results) : undefined;
  return { inputs: results.traceInputs, pairs: readPairs(folder, results.pairs), seatMap };
}

/** Whether the user has changed nothing from which the derived parts come. */
function isWrittenAlike(prepared: PreparedScene, results: Results): boolean {
  const hashOf = (scene: Scene, surfaceNames: readonly string[]): string => {
    const { materials, air, sources, seatMap, backgroundNoiseDb } = tracedPart(scene);
    // Of two globs that match a surface equally well, the first wins.
    return hashData([materials, Object.keys(materials), air, sources, seatMap, backgroundNoiseDb, surfaceNames]);
  };
  const storedNames = results.room.surfaces.map(({ name }) => name);
  return (
    prepared.inputs.every(({ name, sha256 }) => results.inputs[name] === sha256) &&
    hashOf(resolveScene(prepared), prepared.model.room.surfaceNames) === hashOf(results.scene, storedNames)
  );
}

async function* readPairs(folder: string, pairs: readonly PairResult[]): AsyncIterable<TracedPair> {
  for (const pair of pairs) yield await readField(folder, pair);
}
