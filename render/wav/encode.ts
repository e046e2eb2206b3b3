import type { Signal } from "../signal/signal.ts";
import { BYTES_PER_SAMPLE, type SampleFormat, type WavOptions } from "./format.ts";
import { wavEnvelope } from "./write-header.ts";

/** The bytes of a whole WAV file. */
export function encodeWav({ sampleRateHz, channels }: Signal, options: WavOptions = {}): Uint8Array<ArrayBuffer> {
  const { format = "float32" } = options;
  const shape = { ...options, sampleRateHz, channelCount: channels.length, frameCount: channels[0].length };
  const { header, trailer } = wavEnvelope(shape);
  const bytes = new Uint8Array(header.length + encodedLength(channels, format) + trailer.length);
  bytes.set(header);
  encodeFrames(channels, format, 1, bytes.subarray(header.length));
  return bytes;
}

export function encodedLength(channels: readonly Float32Array[], format: SampleFormat): number {
  return channels.length * channels[0].length * BYTES_PER_SAMPLE[format];
}

/** Every channel visits the same stretch of output in turn, so the stretch is kept small enough for the cache. */
const TILE_BYTES = 16_384;

/** Interleaves the channels, times `gain`, into the start of `bytes`. */
export function encodeFrames(
  channels: readonly Float32Array[],
  format: SampleFormat,
  gain: number,
  bytes: Uint8Array,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const bytesPerSample = BYTES_PER_SAMPLE[format];
  const stride = channels.length * bytesPerSample;
  const tileFrames = Math.max(64, Math.floor(TILE_BYTES / stride));
  const encode = ENCODERS[format];
  for (let start = 0; start < channels[0].length; start += tileFrames) {
    const end = Math.min(start + tileFrames, channels[0].length);
    for (let channel = 0; channel < channels.length; channel++) {
      encode(channels[channel], start, end, gain, view, start * stride + channel * bytesPerSample, stride);
    }
  }
}

type ChannelEncoder = (
  samples: Float32Array,
  start: number,
  end: number,
  gain: number,
  view: DataView,
  offset: number,
  stride: number,
) => void;

const ENCODERS: Record<SampleFormat, ChannelEncoder> = {
  float32(samples, start, end, gain, view, offset, stride): void {
    for (let i = start, at = offset; i < end; i++, at += stride) view.setFloat32(at, gain * samples[i], true);
  },
  int24(samples, start, end, gain, view, offset, stride): void {
    const scale = gain * 0x800000;
    for (let i = start, at = offset; i < end; i++, at += stride) {
      const value = quantise(scale * samples[i], 0x800000);
      view.setUint16(at, value, true);
      view.setInt8(at + 2, value >> 16);
    }
  },
  int16(samples, start, end, gain, view, offset, stride): void {
    for (let i = start, at = offset; i < end; i++, at += stride) {
      view.setInt16(at, quantise(gain * 0x8000 * samples[i], 0x8000), true);
    }
  },
};

/** The nearest step. Truncating a number made positive is several times faster than `Math.round`. */
function quantise(steps: number, fullScale: number): number {
  if (Math.abs(steps + 0.5) < fullScale - 0.5) return ((steps + (fullScale + 0.5)) | 0) - fullScale;
  if (steps > 0) return fullScale - 1;
  return steps < 0 ? -fullScale : 0;
}
