import type { LoadedScene } from "../../scene/check-scene.ts";
import type { PreparedModel } from "../../scene/prepared-model.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { Results } from "../formats/types.ts";
import { prepareScene } from "../inputs/prepare-scene.ts";
import { prepareSound } from "../inputs/prepare-sound.ts";
import { describeRun } from "../results/describe.ts";
import { type DescribedPair, describePair } from "../results/describe-pair.ts";
import { writeResult } from "../results/writing/result-writer.ts";
import { writeExcerpts, writePlayback, writeSofaFiles } from "../results/writing/write-playback.ts";
import { readTrace } from "../trace/saved-trace.ts";
import { checkTraceFits } from "../trace/trace-inputs.ts";
import { type RunOptions, streamTrace, type TraceStream } from "../trace/trace-scene.ts";
import { respondToPairs } from "./respond-to-pairs.ts";

export interface RenderOptions extends RunOptions {
  /** `responses` leaves out the playback, and `parameters` all but results.json and the seat map. */
  content?: "everything" | "responses" | "parameters";
  /** That of an earlier scene with the same model, which saves reading it again. */
  model?: PreparedModel;
  /** An earlier trace of the same room and positions, which saves tracing again. */
  trace?: TraceStream;
  /** Likewise, the folder of an earlier result. */
  from?: string;
}

/** Model file → room → sound fields → parameters and impulse responses → playback, in a folder of results. */
export async function renderScene(loaded: LoadedScene, folder: string, options: RenderOptions = {}): Promise<Results> {
  if (options.content === "parameters") return renderParameters(loaded, folder, options);
  const sound = await prepareSound(loaded, { isSilent: options.content === "responses" });
  const prepared = await prepareScene(loaded, options);

  return writeResult(folder, prepared, sound, async (writer) => {
    await writeExcerpts(writer, sound);
    const trace = await obtainTrace(prepared, options);
    const pairs: DescribedPair[] = [];
    for await (const [traced, responses] of respondToPairs(prepared, sound, trace.pairs, options.runner)) {
      options.signal?.throwIfAborted();
      await writer.writePair(traced, responses, sound);
      pairs.push(describePair(prepared, traced, responses.ears));
    }
    await writer.writeSeatMap(trace.seatMap);
    await writeSofaFiles(writer, prepared, sound);
    return writePlayback(writer, sound, describeRun(prepared, pairs, trace.seatMap), options);
  });
}

async function renderParameters(loaded: LoadedScene, folder: string, options: RenderOptions): Promise<Results> {
  const prepared = await prepareScene(loaded, options);
  return writeResult(folder, prepared, undefined, async (writer) => {
    const trace = await obtainTrace(prepared, options);
    const pairs: DescribedPair[] = [];
    for await (const traced of trace.pairs) pairs.push(describePair(prepared, traced));
    await writer.writeSeatMap(trace.seatMap);
    return describeRun(prepared, pairs, trace.seatMap);
  });
}

async function obtainTrace(prepared: PreparedScene, options: RenderOptions): Promise<TraceStream> {
  if (options.from !== undefined) return readTrace(prepared, options.from);
  if (!options.trace) return streamTrace(prepared, options);
  checkTraceFits(prepared, options.trace.inputs, "the trace");
  return { ...options.trace, seatMap: prepared.seats.length > 0 ? options.trace.seatMap : undefined };
}
