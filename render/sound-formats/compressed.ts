import { InputError } from "../../base/input-error.ts";
import { framesBetween, peakOf } from "../signal/signal.ts";
import { BLOCK_FRAMES, type Block, type SignalStream } from "../signal/stream.ts";
import { checkShape, REPLACE } from "../wav/read-header.ts";
import { type Framing, flacFraming, mp3Framing, oggFraming } from "./containers.ts";
import type { CompressedFormat } from "./identify.ts";

interface Decoded {
  channelData: Float32Array[];
  sampleRate: number;
  /** Of FLAC. */
  bitDepth?: number;
  errors?: unknown[];
}

interface Codec {
  framing(bytes: Uint8Array): Framing | undefined;
  load(): Promise<{ decoder(): Promise<{ decode(bytes: Uint8Array): Decoded; flush?(): Decoded; free(): void }> }>;
}

const CODECS: Record<CompressedFormat, Codec> = {
  flac: { framing: flacFraming, load: () => import("@audio/decode-flac") },
  "ogg-flac": { framing: oggFraming, load: () => import("@audio/decode-flac") },
  "ogg-vorbis": { framing: oggFraming, load: () => import("@audio/decode-vorbis") },
  mp3: { framing: mp3Framing, load: () => import("@audio/decode-mp3") },
};

/** Small, since silence unpacks to thousands of times its size. */
const PIECE_BYTES = 16_384;
const MAX_HOURS = 6;
const MAX_SAMPLE = 1e10;

export type SoundShape = Omit<SignalStream, "blocks">;

/** Decodes a file to check that it is whole and to find its length, which not every file states. Nothing is kept. */
export async function measureCompressed(
  bytes: Uint8Array,
  format: CompressedFormat,
  name: string,
): Promise<SoundShape> {
  const framing = framingOf(bytes, format, name);
  let shape: SoundShape | undefined;
  for await (const { channelData, sampleRate } of decodePieces(framing, format, name)) {
    shape ??= { sampleRateHz: sampleRate, channelCount: channelData.length, frameCount: 0 };
    checkShape(name, shape);
    const isAlike = sampleRate === shape.sampleRateHz && channelData.length === shape.channelCount;
    if (!isAlike || !(peakOf(channelData) <= MAX_SAMPLE)) throw damaged(name);
    shape.frameCount += channelData[0].length;
    if (shape.frameCount > MAX_HOURS * 3600 * sampleRate) {
      throw new InputError(`${name}: it is over the limit of ${MAX_HOURS} hours for a compressed file. Shorten it.`);
    }
  }
  if (!shape || shape.frameCount !== (framing.frameCount ?? shape.frameCount)) throw damaged(name);
  return shape;
}

export async function* decodeCompressed(
  bytes: Uint8Array,
  format: CompressedFormat,
  name: string,
): AsyncIterable<Block> {
  for await (const { channelData } of decodePieces(framingOf(bytes, format, name), format, name)) {
    for (let start = 0; start < channelData[0].length; start += BLOCK_FRAMES) {
      yield framesBetween(channelData, start, start + BLOCK_FRAMES);
    }
  }
}

function framingOf(bytes: Uint8Array, format: CompressedFormat, name: string): Framing {
  const framing = CODECS[format].framing(bytes);
  if (!framing) throw damaged(name);
  return framing;
}

async function* decodePieces(framing: Framing, format: CompressedFormat, name: string): AsyncIterable<Decoded> {
  const { bytes, channelCount } = framing;
  const decoder = await (await CODECS[format].load()).decoder();
  try {
    for (let start = 0; start < bytes.length + PIECE_BYTES; start += PIECE_BYTES) {
      const piece =
        start < bytes.length ? decoder.decode(bytes.subarray(start, start + PIECE_BYTES)) : decoder.flush?.();
      if (piece?.errors?.length) throw new Error("The decoder met a fault.", { cause: piece.errors });
      if (piece?.bitDepth) rescale(piece.channelData, piece.bitDepth);
      // The MP3 decoder gives a mono file twice.
      if (piece?.channelData[0]?.length) yield { ...piece, channelData: piece.channelData.slice(0, channelCount) };
    }
  } catch (cause) {
    throw damaged(name, cause);
  } finally {
    decoder.free();
  }
}

/** The FLAC decoder takes full scale to be one step less than WAV's, and a lossless copy must give the same samples. */
function rescale(channels: readonly Float32Array[], bitDepth: number): void {
  const fullScale = 2 ** (bitDepth - 1);
  for (const samples of channels) {
    for (let at = 0; at < samples.length; at++) samples[at] = Math.round(samples[at] * (fullScale - 1)) / fullScale;
  }
}

function damaged(name: string, cause?: unknown): InputError {
  return new InputError(
    `${name}: it is cut off or damaged. ${REPLACE} To keep what is there, run: ffmpeg -i INPUT -c:a pcm_f32le OUTPUT.wav`,
    { cause },
  );
}
