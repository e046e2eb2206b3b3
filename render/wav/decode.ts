import { InputError } from "../../base/input-error.ts";
import { type Signal, silentChannels } from "../signal/signal.ts";
import type { Encoding } from "./format.ts";
import { readWavHeader, type WavLayout } from "./read-header.ts";

/** The sound of a WAV file, with the loudspeaker bits that it declares, if any. */
export interface WavSignal extends Signal {
  channelMask: number | undefined;
}

/** 200 dB over full scale: above any real recording, and low enough that convolving two cannot overflow. */
const MAX_SAMPLE = 1e10;

/** Reads a whole WAV file. `name` is for messages. */
export function decodeWav(bytes: Uint8Array, name: string): WavSignal {
  const read = (offset: number, byteCount: number): Uint8Array => bytes.subarray(offset, offset + byteCount);
  const layout = readWavHeader({ name, byteCount: bytes.length, read });
  const channels = silentChannels(layout.channelCount, layout.frameCount);
  decodeFrames(bytes.subarray(layout.dataOffset), layout, channels, { name, startFrame: 0 });
  return { sampleRateHz: layout.sampleRateHz, channels, channelMask: layout.channelMask };
}

/** Fills `channels` from the interleaved frames that `bytes` begins with. */
export function decodeFrames(
  bytes: Uint8Array,
  layout: WavLayout,
  channels: Float32Array[],
  place: { name: string; startFrame: number },
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { encoding, bytesPerFrame, channelCount, littleEndian } = layout;
  for (const [channel, samples] of channels.entries()) {
    DECODERS[encoding](view, (channel * bytesPerFrame) / channelCount, bytesPerFrame, littleEndian, samples);
    const bad = encoding.startsWith("float") ? findUnusable(samples) : -1;
    if (bad >= 0) {
      const seconds = ((place.startFrame + bad) / layout.sampleRateHz).toFixed(3);
      throw new InputError(
        `${place.name}: channel ${channel + 1} has a sample at ${seconds} s that is not a number, or is over the ` +
          "limit of 200 dB above full scale. The file is damaged: export it again.",
      );
    }
  }
}

function findUnusable(samples: Float32Array): number {
  for (let index = 0; index < samples.length; index++) if (!(Math.abs(samples[index]) <= MAX_SAMPLE)) return index;
  return -1;
}

type ChannelDecoder = (view: DataView, start: number, stride: number, little: boolean, samples: Float32Array) => void;

// Each has its own loop: a call for every sample would cost more than the decoding.
const DECODERS: Record<Encoding, ChannelDecoder> = {
  uint8(view, start, stride, _little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getUint8(start + i * stride) / 2 ** 7 - 1;
  },
  int8(view, start, stride, _little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getInt8(start + i * stride) / 2 ** 7;
  },
  int16(view, start, stride, little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getInt16(start + i * stride, little) / 2 ** 15;
  },
  int24(view, start, stride, little, samples): void {
    const high = little ? start + 1 : start;
    const low = little ? start : start + 2;
    for (let i = 0; i < samples.length; i++) {
      samples[i] = ((view.getInt16(high + i * stride, little) << 8) | view.getUint8(low + i * stride)) / 2 ** 23;
    }
  },
  int32(view, start, stride, little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getInt32(start + i * stride, little) / 2 ** 31;
  },
  float32(view, start, stride, little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getFloat32(start + i * stride, little);
  },
  float64(view, start, stride, little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = view.getFloat64(start + i * stride, little);
  },
  "a-law"(view, start, stride, _little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = expandALaw(view.getUint8(start + i * stride));
  },
  "mu-law"(view, start, stride, _little, samples): void {
    for (let i = 0; i < samples.length; i++) samples[i] = expandMuLaw(view.getUint8(start + i * stride));
  },
};

/** ITU-T G.711: a sign, three bits of exponent and four of mantissa, stored with every other bit inverted. */
function expandALaw(stored: number): number {
  const code = stored ^ 0x55;
  const exponent = (code >> 4) & 7;
  const mantissa = 2 * (code & 15) + 1;
  const magnitude = exponent === 0 ? mantissa : (mantissa + 32) << (exponent - 1);
  return (code & 0x80 ? magnitude : -magnitude) / 2 ** 12;
}

/** The same fields, stored with all bits inverted. */
function expandMuLaw(stored: number): number {
  const code = stored ^ 0xff;
  const magnitude = ((2 * (code & 15) + 33) << ((code >> 4) & 7)) - 33;
  return (code & 0x80 ? -magnitude : magnitude) / 2 ** 13;
}
