import FFT from "fft.js";
import { expect, test } from "vitest";
import { fastFftSize, realFft } from "../../../render/signal/fft.ts";
import { largestDifference, noise } from "../../support/signals.ts";

function fourierSums(samples: Float32Array, size: number) {
  return Array.from({ length: size / 2 + 1 }, (_, bin) => [
    samples.reduce((sum, sample, n) => sum + sample * Math.cos((2 * Math.PI * bin * n) / size), 0),
    samples.reduce((sum, sample, n) => sum - sample * Math.sin((2 * Math.PI * bin * n) / size), 0),
  ]).flat();
}

test.each([32, 96, 160, 480])("size %i gives the Fourier sums, from 0 Hz to Nyquist", async (size) => {
  const samples = noise(size - 5, size);
  expect(largestDifference((await realFft(size)).forward(samples), fourierSums(samples, size))).toBeLessThan(1e-5);
});

test("the inverse returns the samples, with more sizes in use than plans are kept", async () => {
  const ffts = await Promise.all(Array.from({ length: 12 }, (_, power) => realFft(32 << power)));
  const spectra = ffts.map((fft) => fft.forward(noise(fft.size, 1)));
  for (const [index, fft] of ffts.entries()) {
    expect(largestDifference(fft.inverse(spectra[index]), noise(fft.size, 1))).toBeLessThan(1e-6);
  }
});

test("sizes are rounded up to ones that work, and others are refused", async () => {
  expect([0, 32, 33, 200, 144_000].map(fastFftSize)).toEqual([32, 32, 64, 256, 144_000]);
  await expect(realFft(224)).rejects.toThrow("no FFT of size 224");
});

test("a long transform is that of fft.js, to single precision", async () => {
  const samples = noise(16_384, 1);
  const oracle = new FFT(samples.length);
  const expected = oracle.createComplexArray();
  oracle.transform(expected, oracle.toComplexArray(samples));
  const spectrum = (await realFft(samples.length)).forward(samples);
  // The largest bins are near 100, where single precision has steps of 8e-6.
  expect(largestDifference(spectrum, expected.slice(0, samples.length + 2))).toBeLessThan(1e-4);
});
