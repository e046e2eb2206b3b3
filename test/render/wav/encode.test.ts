import { expect, test } from "vitest";
import { WaveFile } from "wavefile";
import { decodeWav } from "../../../render/wav/decode.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { wavEnvelope } from "../../../render/wav/write-header.ts";
import { largestDifference, noise } from "../../support/signals.ts";
import { wavPieces } from "./hand-made.ts";

const { integer, chunk, format, file } = wavPieces();

test.each([
  ["float32", 0],
  ["int24", 2 ** -24],
  ["int16", 2 ** -16],
] as const)("%s comes back within half a step", (format, halfStep) => {
  const channels = [1, 2, 3, 4, 5].map((seed) => noise(3001, seed, 0.99));
  const decoded = decodeWav(encodeWav({ sampleRateHz: 44_100, channels }, { format }), "a.wav");
  expect(decoded).toMatchObject({ sampleRateHz: 44_100, channelMask: 0 });
  for (const [channel, samples] of channels.entries()) {
    expect(largestDifference(decoded.channels[channel], samples)).toBeLessThanOrEqual(halfStep);
  }
});

test("plain 16-bit has the 44-byte header, and clips without wrapping round", () => {
  const bytes = encodeWav({ sampleRateHz: 8000, channels: [Float32Array.of(1, 7, -1, -7, 0.5)] }, { format: "int16" });
  const samples = [32_767, 32_767, -32_768, -32_768, 16_384].map((value) => integer(2, value));
  expect(Buffer.from(bytes)).toEqual(file([format(), chunk("data", Buffer.concat(samples))]));
});

test("a mask makes the file EXTENSIBLE, and an odd size is padded", () => {
  const bytes = encodeWav(
    { sampleRateHz: 8000, channels: [Float32Array.of(-0.5)] },
    { format: "int24", channelMask: 4 },
  );
  const expected = file([format({ bits: 24, mask: 4 }), chunk("data", integer(3, -(2 ** 22))), Buffer.of(0)]);
  expect(Buffer.from(bytes)).toEqual(expected);
});

test("RF64 takes over at the first size that RIFF cannot state", () => {
  const headerFor = (frameCount: number) =>
    Buffer.from(wavEnvelope({ sampleRateHz: 48_000, channelCount: 1, format: "int16", frameCount }).header);
  const most = (2 ** 32 - 2 - 36) / 2;
  expect([headerFor(most).toString("latin1", 0, 4), headerFor(most).readUInt32LE(4)]).toEqual(["RIFF", 2 ** 32 - 2]);

  const header = headerFor(most + 1);
  expect(header.toString("latin1", 0, 16)).toBe("RF64\xff\xff\xff\xffWAVEds64");
  const sizes = [20, 28, 36].map((offset) => Number(header.readBigUInt64LE(offset)));
  expect(sizes).toEqual([header.length - 8 + 2 * (most + 1), 2 * (most + 1), most + 1]);
});

test.each([
  ["float32", "32f", 1],
  ["int24", "24", 2 ** 23],
  ["int16", "16", 2 ** 15],
] as const)("wavefile reads our %s, and we read its", (format, bitDepth, fullScale) => {
  // Stereo, because wavefile takes the floats of an EXTENSIBLE file for integers.
  const channels = [1, 2].map((seed) => noise(101, seed).map((sample) => Math.round(sample * 2 ** 15) / 2 ** 15));
  const stored = channels.map((samples) => Float64Array.from(samples, (sample) => sample * fullScale + 0));
  const ours = new WaveFile(encodeWav({ sampleRateHz: 44_100, channels }, { format }));
  const theirs = new WaveFile();
  theirs.fromScratch(2, 44_100, bitDepth, stored);
  const decoded = decodeWav(theirs.toBuffer(), "a.wav");
  expect([ours.fmt.sampleRate, ours.fmt.numChannels, decoded.sampleRateHz]).toEqual([44_100, 2, 44_100]);
  for (const [channel, samples] of channels.entries()) {
    expect(largestDifference(ours.getSamples()[channel], stored[channel])).toBe(0);
    expect(largestDifference(decoded.channels[channel], samples)).toBe(0);
  }
});
