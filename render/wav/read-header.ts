import { InputError } from "../../base/input-error.ts";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../signal/signal.ts";
import { type Encoding, FORMAT_TAGS, SIZE_IN_DS64 } from "./format.ts";

/** What a WAV file holds, and where. */
export interface WavLayout extends SampleLayout {
  dataOffset: number;
  frameCount: number;
}

interface SampleLayout {
  sampleRateHz: number;
  channelCount: number;
  /** Which loudspeakers the channels are for, where the file says. */
  channelMask: number | undefined;
  /** Whether it declares itself to be B-format in the order and levels of Furse and Malham. */
  isFuma?: boolean;
  encoding: Encoding;
  littleEndian: boolean;
  bytesPerFrame: number;
}

/** A file whose header can be read without loading its samples. */
export interface ByteSource {
  name: string;
  byteCount: number;
  /** Gives fewer bytes at the end of the file. */
  read(offset: number, byteCount: number): Uint8Array;
}

const MAX_CHANNELS = 1024;
const MAX_CHUNKS = 10_000;

const ENCODINGS: Record<number, Record<number, Encoding | undefined> | undefined> = {
  [FORMAT_TAGS.pcm]: { 1: "uint8", 2: "int16", 3: "int24", 4: "int32" },
  [FORMAT_TAGS.float]: { 4: "float32", 8: "float64" },
  [FORMAT_TAGS.aLaw]: { 1: "a-law" },
  [FORMAT_TAGS.muLaw]: { 1: "mu-law" },
};

/** What follows the tag in the sub-format GUID of an .amb file. */
const B_FORMAT_GUID_PART = 0x11d30721;

export const CONVERT = "Save it as PCM or float WAV, for example with: ffmpeg -i INPUT -c:a pcm_f32le OUTPUT.wav";
export const REPLACE = "Copy or export the file again.";

/** Reads the header of a RIFF, RIFX, RF64 or BW64 file. */
export function readWavHeader(file: ByteSource): WavLayout {
  const littleEndian = readSignature(file) !== "RIFX";
  let samples: SampleLayout | undefined;
  let data: Chunk | undefined;
  for (const chunk of chunksOf(file, littleEndian)) {
    if (chunk.id === "fmt ") samples ??= readFormat(file, chunk, littleEndian);
    if (chunk.id === "data") data ??= chunk;
    if (samples && data) return { ...samples, dataOffset: data.offset, frameCount: countFrames(file, data, samples) };
  }
  throw new InputError(
    `${file.name}: it has no "${samples ? "data" : "fmt"}" chunk, so it is cut off or damaged. ${REPLACE}`,
  );
}

function readSignature(file: ByteSource): string {
  if (file.byteCount === 0) throw new InputError(`${file.name}: it is empty. ${REPLACE}`);
  const start = textAt(file, 0, 12);
  if (/^(RIFF|RIFX|RF64|BW64).{4}WAVE$/s.test(start)) return start.slice(0, 4);
  throw new InputError(`${file.name}: it is not a WAV file. ${CONVERT}`);
}

export interface Chunk {
  id: string;
  /** Of the content, past the id and the size. */
  offset: number;
  byteCount: number;
}

/** The size of the whole file, in its first bytes, is so often wrong that it is not used. */
function* chunksOf(file: ByteSource, littleEndian: boolean): Iterable<Chunk> {
  let longDataBytes: number | undefined;
  for (let start = 12, count = 0; count < MAX_CHUNKS && startsChunk(file, start); count++) {
    const size = viewAt(file, start + 4, 4).getUint32(0, littleEndian);
    const chunk = { id: textAt(file, start, 4), offset: start + 8, byteCount: size };
    if (chunk.id === "ds64") longDataBytes = Number(contentOf(file, chunk, 16).getBigUint64(8, true));
    if (chunk.id === "data") chunk.byteCount = trueDataBytes(file, chunk, longDataBytes, littleEndian);
    yield chunk;
    // A chunk of odd size should be padded, but some programs leave the pad out.
    start = chunk.offset + chunk.byteCount;
    if (chunk.byteCount % 2 === 1 && !isWholeChunk(file, start, littleEndian)) start++;
  }
}

/**
 * A program that writes to a pipe, or is stopped, cannot go back to fill in the size of the samples. It leaves 0, or
 * about 2 or 4 GB, and they run to the end of the file. One that passes 4 GB without RF64 lets the size wrap round.
 */
function trueDataBytes(file: ByteSource, data: Chunk, longBytes: number | undefined, littleEndian: boolean): number {
  const restBytes = file.byteCount - data.offset;
  const isLong = data.byteCount === SIZE_IN_DS64 && longBytes !== undefined;
  const stated = isLong ? longBytes : data.byteCount;
  if (stated === 0) return isWholeChunk(file, data.offset, littleEndian) ? 0 : restBytes;
  if (isLong) return stated >= 2 ** 63 ? restBytes : stated;

  const isNearLimit = [2 ** 31, 2 ** 32].some((limit) => stated <= limit && stated >= limit - 2 ** 17);
  if (isNearLimit && !isWholeChunk(file, data.offset + stated + (stated % 2), littleEndian)) return restBytes;
  return stated + 2 ** 32 * Math.max(0, Math.floor((restBytes - stated) / 2 ** 32));
}

function startsChunk(file: ByteSource, start: number): boolean {
  return start + 8 <= file.byteCount && /^[!-~][ -~]{3}$/.test(textAt(file, start, 4));
}

function isWholeChunk(file: ByteSource, start: number, littleEndian: boolean): boolean {
  if (!startsChunk(file, start)) return false;
  const end = start + 8 + viewAt(file, start + 4, 4).getUint32(0, littleEndian);
  return end <= file.byteCount || textAt(file, start, 4) === "data";
}

function readFormat(file: ByteSource, chunk: Chunk, littleEndian: boolean): SampleLayout {
  const fields = contentOf(file, chunk, 16);
  const channelCount = fields.getUint16(2, littleEndian);
  const sampleRateHz = fields.getUint32(4, littleEndian);
  const bytesPerFrame = fields.getUint16(12, littleEndian);
  const bits = fields.getUint16(14, littleEndian);
  let tag = fields.getUint16(0, littleEndian);
  let channelMask: number | undefined;
  let isFuma = false;
  if (tag === FORMAT_TAGS.extensible) {
    const extended = contentOf(file, chunk, 40);
    channelMask = extended.getUint32(20, littleEndian);
    isFuma = extended.getUint32(28, littleEndian) === B_FORMAT_GUID_PART;
    // The sub-format's GUID begins with the tag. Big-endian writers swap either two or four bytes of it.
    tag = extended.getUint16(24, littleEndian) || extended.getUint16(26, littleEndian);
  }

  const refuse = (cause: string): InputError => new InputError(`${file.name}: ${cause}`);
  if (!ENCODINGS[tag]) throw refuse(`its sound is compressed (format 0x${tag.toString(16)}). ${CONVERT}`);
  // Samples of 12 or 20 bits fill whole bytes from the top, so they read as 16 or 24.
  const bytesPerSample = Math.ceil(bits / 8);
  const encoding = ENCODINGS[tag]?.[bytesPerSample];
  if (!encoding) throw refuse(`its samples have ${bits} bits, which cannot be read. ${CONVERT}`);
  checkShape(file.name, { channelCount, sampleRateHz });
  if (bytesPerFrame !== channelCount * bytesPerSample) {
    throw refuse(`its header gives ${bytesPerFrame} bytes a frame for ${channelCount} × ${bits} bits. ${CONVERT}`);
  }
  return { sampleRateHz, channelCount, channelMask, isFuma, encoding, littleEndian, bytesPerFrame };
}

export function checkShape(
  name: string,
  { channelCount, sampleRateHz }: Pick<SampleLayout, "channelCount" | "sampleRateHz">,
): void {
  const refuse = (cause: string): InputError => new InputError(`${name}: ${cause}`);
  if (channelCount < 1 || channelCount > MAX_CHANNELS) {
    throw refuse(`it has ${channelCount} channels, and the limit is 1 to ${MAX_CHANNELS}. ${REPLACE}`);
  }
  if (!(sampleRateHz >= MIN_SAMPLE_RATE_HZ && sampleRateHz <= MAX_SAMPLE_RATE_HZ)) {
    const limit = `${MIN_SAMPLE_RATE_HZ} to ${MAX_SAMPLE_RATE_HZ} Hz`;
    throw refuse(`its sample rate is ${sampleRateHz} Hz, and the limit is ${limit}. Export it at another rate.`);
  }
}

export function countFrames(
  file: ByteSource,
  data: Chunk,
  { bytesPerFrame, sampleRateHz }: Pick<SampleLayout, "bytesPerFrame" | "sampleRateHz">,
): number {
  const frameCount = Math.floor(data.byteCount / bytesPerFrame);
  const framesPresent = Math.floor(Math.max(0, file.byteCount - data.offset) / bytesPerFrame);
  if (framesPresent < frameCount) {
    const seconds = (frames: number): string => `${(frames / sampleRateHz).toFixed(3)} s`;
    throw new InputError(
      `${file.name}: it is cut off after ${seconds(framesPresent)} of ${seconds(frameCount)}. ${REPLACE} ` +
        "To keep what is there, run: ffmpeg -i INPUT -c:a copy OUTPUT.wav",
    );
  }
  if (frameCount === 0) throw new InputError(`${file.name}: it holds no samples. ${REPLACE}`);
  return frameCount;
}

/** The first `byteCount` bytes of a chunk, which must have that many. */
export function contentOf(file: ByteSource, chunk: Chunk, byteCount: number): DataView {
  if (chunk.byteCount < byteCount || chunk.offset + byteCount > file.byteCount) {
    throw new InputError(`${file.name}: its "${chunk.id.trim()}" chunk is cut off. ${REPLACE}`);
  }
  return viewAt(file, chunk.offset, byteCount);
}

function viewAt(file: ByteSource, offset: number, byteCount: number): DataView {
  const bytes = file.read(offset, byteCount);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function textAt(file: ByteSource, offset: number, byteCount: number): string {
  return String.fromCharCode(...file.read(offset, byteCount));
}
