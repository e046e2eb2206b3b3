import { stat } from "node:fs/promises";
import type { Block, SignalStream } from "../../render/signal/stream.ts";
import { decodeCompressed, measureCompressed, type SoundShape } from "../../render/sound-formats/compressed.ts";
import type { CompressedFormat } from "../../render/sound-formats/identify.ts";
import { readInput } from "../files/read-input.ts";

const MAX_BYTES = 2 ** 30;

/** A render opens each recording several times, and measuring one means decoding it. */
const knownShapes = new Map<string, SoundShape>();

/** A FLAC, MP3 or Ogg file, whose sound begins at the byte `start`. Only its compressed bytes are held whole. */
export async function openCompressed(path: string, format: CompressedFormat, start: number): Promise<SignalStream> {
  const read = async (): Promise<Uint8Array> => (await readInput(path, MAX_BYTES)).subarray(start);
  const { ino, size, ctimeMs } = await stat(path);
  const key = [path, ino, size, ctimeMs].join(" ");
  const shape = knownShapes.get(key) ?? (await measureCompressed(await read(), format, path));
  knownShapes.set(key, shape);
  return {
    ...shape,
    async *blocks(): AsyncIterable<Block> {
      yield* decodeCompressed(await read(), format, path);
    },
  };
}
