import type { LoadedScene } from "../../scene/check-scene.ts";
import type { PreparedModel } from "../../scene/prepared-model.ts";
import type { Results } from "../formats/results.ts";
import { prepareScene } from "../inputs/prepare-scene.ts";
import { prepareSound } from "../inputs/prepare-sound.ts";
import { describeRun } from "../results/describe.ts";
import { type DescribedPair, describePair } from "../results/describe-pair.ts";
import { writeResult } from "../results/writing/result-writer.ts";
import { writePlayback } from "../results/writing/write-playback.ts";
import { obtainTrace, type TraceOptions } from "../trace/obtain-trace.ts";
import { writeResponses } from "./write-responses.ts";

export interface RenderOptions extends TraceOptions {
  /** `responses` leaves out the playback, and `parameters` all but results.json and the seat map. */
  content?: "everything" | "responses" | "parameters";
  /** That of an earlier scene with the same model, which saves reading it again. */
  model?: PreparedModel;
}

/** Model → room → sound fields → impulse responses and parameters → playback, in a folder of results. */
export async function renderScene(loaded: LoadedScene, folder: string, options: RenderOptions = {}): Promise<Results> {
  if (options.content === "parameters") return renderParameters(loaded, folder, options);
  const sound = await prepareSound(loaded, { isSilent: options.content === "responses" });
  const prepared = await prepareScene(loaded, options);

  return writeResult(folder, prepared, sound, async (writer) => {
    const trace = await obtainTrace(prepared, options);
    const pairs = await writeResponses(writer, prepared, sound, trace, options);
    const results = describeRun(prepared, trace, pairs);
    await writer.writeSeatMap(trace.seatMap);
    return writePlayback(writer, prepared, sound, results, options);
  });
}

/** Model → room → sound fields → parameters. */
async function renderParameters(loaded: LoadedScene, folder: string, options: RenderOptions): Promise<Results> {
  const prepared = await prepareScene(loaded, options);

  return writeResult(folder, prepared, undefined, async (writer) => {
    const trace = await obtainTrace(prepared, options);
    const pairs: DescribedPair[] = [];
    for await (const traced of trace.pairs) pairs.push(describePair(prepared, traced));
    await writer.writeSeatMap(trace.seatMap);
    return describeRun(prepared, trace, pairs);
  });
}
