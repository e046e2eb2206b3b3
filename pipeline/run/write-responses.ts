import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { PreparedSound } from "../inputs/prepare-sound.ts";
import { type DescribedPair, describePair } from "../results/describe-pair.ts";
import type { ResultWriter } from "../results/writing/result-writer.ts";
import { writeSofaFiles } from "../results/writing/write-sofa.ts";
import type { RunOptions, TraceStream } from "../trace/trace-scene.ts";
import { respondToPairs } from "./respond-to-pairs.ts";

/** Turns each sound field into its impulse responses, writes both, and keeps only the pair's figures in memory. */
export async function writeResponses(
  writer: ResultWriter,
  prepared: PreparedScene,
  sound: PreparedSound,
  trace: TraceStream,
  { runner, signal }: RunOptions,
): Promise<DescribedPair[]> {
  const pairs: DescribedPair[] = [];
  for await (const [traced, responses] of respondToPairs(prepared, sound, trace.pairs, runner)) {
    signal?.throwIfAborted();
    await writer.writePair(traced, responses, sound);
    pairs.push(describePair(prepared, traced, responses.interaural));
  }
  await writeSofaFiles(writer, prepared, sound);
  return pairs;
}
