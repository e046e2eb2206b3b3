import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { readField, readResults, readSeatMap } from "../formats/read-result.ts";
import type { PairResult, TracedPair } from "../formats/types.ts";
import { checkTraceFits } from "./trace-inputs.ts";
import type { TraceStream } from "./trace-scene.ts";

/** The trace that an earlier result holds, if it is the one that this scene would give. */
export async function readTrace(prepared: PreparedScene, folder: string): Promise<TraceStream> {
  const results = await readResults(folder);
  checkTraceFits(prepared, results.traceInputs, folder);
  const seatMap = prepared.seats.length > 0 ? await readSeatMap(folder, results) : undefined;
  return { inputs: results.traceInputs, pairs: readPairs(folder, results.pairs), seatMap };
}

async function* readPairs(folder: string, pairs: readonly PairResult[]): AsyncIterable<TracedPair> {
  for (const pair of pairs) yield await readField(folder, pair);
}
