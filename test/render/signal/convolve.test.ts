import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { convolve, convolveStream } from "../../../render/signal/convolve.ts";
import { Convolver } from "../../../render/signal/convolver.ts";
import { allocateFloats, loadPffft } from "../../../render/signal/pffft.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { streamOf } from "../../../render/signal/stream.ts";
import { directConvolution, largestDifference, noise, pulses, tone } from "../../support/signals.ts";

const at48k = (...channels: Float32Array[]) => ({ sampleRateHz: 48_000, channels });

test("partitions give the direct convolution at any lengths, across gaps of silence", async () => {
  const pffft = await loadPffft();
  const length = fc.integer({ min: 1, max: 200 });
  const property = fc.property(length, length, length, (dryLength, responseLength, gap) => {
    const dry = noise(dryLength, 1).fill(0, gap, gap + 50);
    const response = noise(responseLength, 2).fill(0, gap >> 1, gap);
    const convolver = new Convolver(pffft, 16, { inputCount: 1, outputCount: 1 }, [{ input: 0, output: 0, response }]);
    const [input, output] = [new Float32Array(400), new Float32Array(400)];
    input.set(dry);
    for (let start = 0; start < 400; start += 16) {
      convolver.process([input.subarray(start, start + 16)], [output.subarray(start, start + 16)]);
    }
    convolver.dispose();
    expect(largestDifference(output, directConvolution(input, response).subarray(0, 400))).toBeLessThan(2e-6);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  [1, 1],
  [16_384, 1],
  [16_384, 16_385],
  [3, 50_000],
  [40_000, 150_000],
])("%i frames through a response of %i come out at full length", async (dryLength, responseLength) => {
  const dry = noise(dryLength, 3);
  const response = pulses(responseLength, { 0: 0.5, [responseLength >> 1]: -0.25, [responseLength - 1]: 1 });
  const wet = await convolve(at48k(dry), at48k(response));
  expect(largestDifference(wet.channels[0], directConvolution(dry, response))).toBeLessThan(1e-6);
});

test.each([
  [1, 3],
  [3, 1],
  [3, 3],
])("%i channels through a response of %i give three", async (dryCount, responseCount) => {
  const dry = Array.from({ length: dryCount }, (_, channel) => noise(100, channel));
  const response = Array.from({ length: responseCount }, (_, channel) => noise(20, 10 + channel));
  const { channels } = await convolve(at48k(...dry), at48k(...response));
  expect(channels).toHaveLength(3);
  for (const [channel, wet] of channels.entries()) {
    const expected = directConvolution(dry[channel] ?? dry[0], response[channel] ?? response[0]);
    expect(largestDifference(wet, expected)).toBeLessThan(1e-6);
  }
});

test("channels that cannot be paired are refused", async () => {
  const one = noise(10, 1);
  await expect(convolve(at48k(one, one), at48k(one, one, one))).rejects.toThrow(/2 channels .* response of 3/);
});

test.each([22_050, 96_000])("a sound at %i Hz keeps its pitch, and the response its gain", async (sampleRateHz) => {
  const dry = { sampleRateHz, channels: [tone(1000, sampleRateHz, sampleRateHz / 10)] };
  const wet = await convolve(dry, at48k(Float32Array.of(0.5)));
  expect(wet.sampleRateHz).toBe(48_000);
  const middle = (samples: Float32Array) => samples.subarray(400, -400);
  expect(largestDifference(middle(wet.channels[0]), middle(tone(1000, 48_000, 4800, 0.5)))).toBeLessThan(1e-5);
});

test("silence on either side gives exact silence", async () => {
  const { channels } = await convolve(at48k(noise(99, 1), pulses(99, {})), at48k(pulses(9, {}), noise(9, 2)));
  expect(channels.every((samples) => samples.every((sample) => sample === 0))).toBe(true);
});

test("two convolutions at once do not disturb each other, though the memory grows", async () => {
  const dry = noise(40_000, 1);
  const received: number[] = [];
  for await (const [block] of convolveStream(streamOf(at48k(dry)), at48k(Float32Array.of(1))).blocks()) {
    const other = await convolve(at48k(Float32Array.of(1)), at48k(new Float32Array(2_500_000).fill(1)));
    expect(peakOf(other.channels)).toBeCloseTo(1, 5);
    received.push(...block);
  }
  expect(largestDifference(received, dry)).toBeLessThan(1e-6);
});

test("memory is given back, even by a reading that stops early", async () => {
  const pffft = await loadPffft();
  const stream = convolveStream(streamOf(at48k(noise(9, 1))), at48k(noise(100_000, 2)));
  const sizes = new Set<number>();
  for (let reading = 0; reading < 60; reading++) {
    for await (const _ of stream.blocks()) break;
    sizes.add(pffft.HEAPF32.length);
  }
  expect(sizes.size).toBe(1);
  expect(() => allocateFloats(pffft, 2 ** 30 + 16)).toThrow(InputError);
});
