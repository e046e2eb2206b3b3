import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import type { Encoding } from "../wav/format.ts";
import {
  type ByteSource,
  type Chunk,
  CONVERT,
  checkShape,
  contentOf,
  countFrames,
  REPLACE,
  textAt,
  type WavLayout,
} from "../wav/read-header.ts";

const MAX_CHUNKS = 10_000;
const INTEGERS: readonly Encoding[] = ["int8", "int16", "int24", "int32"];

/** AIFF-C's kinds of sample, with their bytes. Plain integers have as many as their bits need. */
const ENCODINGS = new Map<string, [Encoding, number]>([
  ["fl32", ["float32", 4]],
  ["fl64", ["float64", 8]],
  ["alaw", ["a-law", 1]],
  ["ulaw", ["mu-law", 1]],
  ["raw ", ["uint8", 1]],
]);

/** An AIFF or AIFF-C file interleaves its samples as a WAV file does, so that only its header needs a reader. */
export function readAiffHeader(file: ByteSource): WavLayout {
  const [common, sound] = ["COMM", "SSND"].map((id) => findChunk(file, id));
  const isAiffC = textAt(file, 8, 4) === "AIFC";
  const fields = contentOf(file, common, isAiffC ? 22 : 18);
  const [channelCount, statedFrames, bits] = [fields.getUint16(0), fields.getUint32(2), fields.getUint16(6)];
  // An 80-bit float. Old Macs had rates such as 22254.55 Hz.
  const sampleRateHz = Math.round(fields.getUint32(10) * 2 ** (fields.getUint16(8) - 16383 - 31));
  checkShape(file.name, { channelCount, sampleRateHz });

  const kind = isAiffC ? textAt(file, common.offset + 18, 4).toLowerCase() : "none";
  const isInteger = ["none", "twos", "sowt", "in24", "in32"].includes(kind);
  const [encoding, bytesPerSample] = isInteger
    ? [INTEGERS[Math.ceil(bits / 8) - 1], Math.ceil(bits / 8)]
    : (ENCODINGS.get(kind) ?? [undefined, 0]);
  if (!encoding) {
    throw new InputError(`${file.name}: its samples are ${bits}-bit ${quote(kind)}, which cannot be read. ${CONVERT}`);
  }
  const bytesPerFrame = channelCount * bytesPerSample;
  const layout = { sampleRateHz, channelCount, encoding, bytesPerFrame, littleEndian: kind === "sowt" };
  const offset = sound.offset + 8 + contentOf(file, { ...sound, byteCount: 8 }, 8).getUint32(0);
  // A program that writes to a pipe leaves the count at 0.
  const byteCount = statedFrames * bytesPerFrame || Math.max(0, file.byteCount - offset);
  const frameCount = countFrames(file, { ...sound, offset, byteCount }, layout);
  return { ...layout, channelMask: undefined, dataOffset: offset, frameCount };
}

function findChunk(file: ByteSource, id: string): Chunk {
  for (let start = 12, count = 0; start + 8 <= file.byteCount && count < MAX_CHUNKS; count++) {
    const byteCount = file.read(start + 4, 4).reduce((size, byte) => 256 * size + byte, 0);
    if (textAt(file, start, 4) === id) return { id, offset: start + 8, byteCount };
    start += 8 + byteCount + (byteCount % 2);
  }
  throw new InputError(`${file.name}: it has no "${id}" chunk, so it is cut off or damaged. ${REPLACE}`);
}
