import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { decodeWav } from "../../../render/wav/decode.ts";
import { readWavHeader } from "../../../render/wav/read-header.ts";
import { wavPieces } from "./hand-made.ts";

const VALUES = [0.5, -1, -0.25, 0.125, 0, 0.75];
const samplesOf = (bytes: Uint8Array) => decodeWav(bytes, "a.wav").channels.map((samples) => [...samples]);

describe.each([true, false])("little-endian: %s", (littleEndian) => {
  const { integer, float, chunk, format, file } = wavPieces(littleEndian);
  test.each([
    ["8-bit", 1, 8, (x: number) => integer(1, 128 * x + 128)],
    ["12-bit", 1, 12, (x: number) => integer(2, 2 ** 15 * x)],
    ["16-bit", 1, 16, (x: number) => integer(2, 2 ** 15 * x)],
    ["20-bit", 1, 20, (x: number) => integer(3, 2 ** 23 * x)],
    ["24-bit", 1, 24, (x: number) => integer(3, 2 ** 23 * x)],
    ["32-bit", 1, 32, (x: number) => integer(4, 2 ** 31 * x)],
    ["float", 3, 32, (x: number) => float(4, x)],
    ["double", 3, 64, (x: number) => float(8, x)],
  ])("%s, plain and EXTENSIBLE", (_, tag, bits, encode) => {
    for (const mask of [undefined, 3]) {
      const bytes = file([format({ tag, bits, channels: 2, mask }), chunk("data", Buffer.concat(VALUES.map(encode)))]);
      expect(decodeWav(bytes, "a.wav")).toEqual({
        sampleRateHz: 8000,
        channelMask: mask,
        channels: [Float32Array.of(0.5, -0.25, 0), Float32Array.of(-1, 0.125, 0.75)],
      });
    }
  });

  test("all three bytes of a 24-bit sample count", () => {
    const bytes = file([format({ bits: 24 }), chunk("data", integer(3, -0x123456))]);
    expect(samplesOf(bytes)).toEqual([[-0x123456 / 2 ** 23]]);
  });
});

const { integer, float, chunk, format, ds64, file } = wavPieces();
const sound = Buffer.concat(VALUES.map((value) => integer(2, 2 ** 15 * value)));
const data = chunk("data", sound);
const list = chunk("LIST", Buffer.from("INFOtext"));
const odd = chunk("bext", Buffer.from("odd"));

const DIALECTS: [string, Buffer][] = [
  ["chunks before and after", file([chunk("JUNK", Buffer.alloc(28)), format(), list, data, list])],
  ["an odd chunk with its pad", file([odd, Buffer.of(0), format(), data])],
  ["an odd chunk padded with a letter", file([odd, Buffer.from("x"), format(), data])],
  ["an odd chunk without its pad", file([format(), odd, data])],
  ["the samples before the format", file([data, format()])],
  ["rubbish at the end", Buffer.concat([file([format(), data]), Buffer.from("TAG and more")])],
  ["RF64", file([ds64(sound.length), format(), chunk("data", sound, 0xffffffff), list], "RF64")],
  ["BW64", file([ds64(sound.length), format(), chunk("data", sound, 0xffffffff)], "BW64")],
  ["RF64 from a pipe", file([ds64(0), format(), chunk("data", sound, 0xffffffff)], "RF64")],
  ...[0, 0x7ffff000, 0x7fffffff, 0x80000000, 0xffffffff].map((size): [string, Buffer] => [
    `a streamed size of 0x${size.toString(16)}, ending within a frame`,
    file([format(), chunk("data", Buffer.concat([sound, Buffer.of(1)]), size)]),
  ]),
];

test.each(DIALECTS)("%s", (_, bytes) => {
  expect(samplesOf(bytes)).toEqual([VALUES]);
});

test.each([1000, 0x7ffff000, 0xffffffff])("a plain file past 4 GB is read to its end, with a size of %i", (size) => {
  const header = file([format(), chunk("data", Buffer.alloc(0), size)]);
  const read = (offset: number, count: number) => new Uint8Array(count).map((_, index) => header[offset + index] ?? 0);
  const { frameCount } = readWavHeader({ name: "a.wav", byteCount: header.length + 2 ** 32 + 1000, read });
  expect(frameCount).toBe(2 ** 31 + 500);
});

test("A-law and µ-law reach the extremes of G.711", () => {
  const expand = (tag: number, ...codes: number[]) =>
    samplesOf(file([format({ tag, bits: 8 }), chunk("data", Buffer.from(codes))]))[0].map((x) => x * 2 ** 15);
  expect(expand(6, 0xd5, 0x55, 0xaa, 0x2a)).toEqual([8, -8, 32_256, -32_256]);
  expect(expand(7, 0xff, 0xfe, 0x80, 0x00)).toEqual([0, 8, 32_124, -32_124]);
});

const floats = (value: number) => file([format({ tag: 3, bits: 32 }), chunk("data", float(4, value))]);

test.each([
  ["it is empty", Buffer.alloc(0)],
  ["it is not a WAV file", Buffer.from("fLaC and so on")],
  ['it has no "fmt" chunk', file([data])],
  ['it has no "data" chunk', file([format(), Buffer.alloc(1000)])],
  ['its "fmt" chunk is cut off', file([format()]).subarray(0, 30)],
  ["it holds no samples", file([format(), chunk("data", Buffer.alloc(0)), list])],
  ["it is cut off after 0.001 s of 1.000 s", file([format(), chunk("data", sound, 16_000)])],
  ["its sound is compressed (format 0x11)", file([format({ tag: 0x11, bits: 4 }), data])],
  ["its samples have 16 bits", file([format({ tag: 3 }), data])],
  ["it has 0 channels", file([format({ channels: 0 }), data])],
  ["its sample rate is 0 Hz", file([format({ rate: 0 }), data])],
  ["its header gives 3 bytes a frame", file([format({ frameBytes: 3 }), data])],
  ["channel 1 has a sample at 0.000 s that is not a number", floats(Number.NaN)],
  ["channel 1 has a sample at 0.000 s that is not a number, or is over the limit", floats(1e30)],
])("refusal: %s", (message, bytes) => {
  expect(() => decodeWav(bytes, "a.wav")).toThrow(`a.wav: ${message}`);
});

describe("damage ends in finite samples or a refusal that names the file", () => {
  const files = [
    ...DIALECTS.map(([, bytes]) => bytes),
    file([format({ tag: 3, bits: 32, channels: 3, mask: 7 }), chunk("data", Buffer.alloc(48, 0x3f))]),
  ];
  const expectSurvival = (bytes: Uint8Array) => {
    let channels: Float32Array[];
    try {
      channels = decodeWav(bytes, "a.wav").channels;
    } catch (error) {
      if (error instanceof InputError && error.message.startsWith("a.wav: ")) return;
      throw error;
    }
    expect(channels.every((samples) => samples.length > 0 && samples.every(Number.isFinite))).toBe(true);
  };

  test("cut at every byte", () => {
    for (const bytes of files) for (let end = 0; end < bytes.length; end++) expectSurvival(bytes.subarray(0, end));
  });

  test("with bytes changed, put in and taken out", () => {
    const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255));
    const edit = fc.tuple(fc.nat(120), fc.nat(4), fc.array(byte, { maxLength: 4 }), fc.boolean());
    const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(...files), edits, (original, changes) => {
      const bytes = [...original];
      for (const [start, removed, added, keepsLength] of changes) {
        bytes.splice(start, keepsLength ? added.length : removed, ...added);
      }
      expectSurvival(Uint8Array.from(bytes));
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});
