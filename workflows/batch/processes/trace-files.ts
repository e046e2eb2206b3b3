import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pack, unpack } from "../../../base/packed.ts";
import type { TracedPair } from "../../../pipeline/formats/field.ts";
import type { TraceStream } from "../../../pipeline/trace/trace-scene.ts";

/** Where jobs with the same sound fields find them. */
export interface SharedTrace {
  folder: string;
  isSaved: boolean;
}

type Head = Omit<TraceStream, "pairs"> & { pairCount: number };

/** A file a pair, so that neither side holds them all. */
export async function saveTrace(folder: string, { pairs, ...rest }: TraceStream): Promise<void> {
  await mkdir(folder);
  const head: Head = { ...rest, pairCount: 0 };
  for await (const pair of pairs) await writeFile(join(folder, String(head.pairCount++)), pack(pair));
  await writeFile(join(folder, "head"), pack(head));
}

export async function loadTrace(folder: string): Promise<TraceStream> {
  const read = async <Data>(name: string): Promise<Data> => unpack<Data>(await readFile(join(folder, name)), folder);
  const { pairCount, ...rest } = await read<Head>("head");
  async function* readPairs(): AsyncIterable<TracedPair> {
    for (let pair = 0; pair < pairCount; pair++) yield await read<TracedPair>(String(pair));
  }
  return { ...rest, pairs: readPairs() };
}
