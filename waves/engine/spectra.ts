import type { Frames } from "../../acoustics/bass/spectrum.ts";
import { LANES } from "../scheme.ts";
import { FIRST_ADDRESS, giveBack, kernelOn, takeMemory } from "./kernel.ts";

/** As `spectraAt` for each frequency in turn, but in single precision and several times as fast. */
export function spectraAtEach(
  { samples, channelCount, sampleRateHz }: Frames,
  frequenciesHz: readonly number[],
  windowAt: (frequencyHz: number) => Float64Array,
): Float64Array[] {
  const sumCount = channelCount + LANES;
  const weights = FIRST_ADDRESS / 4 + samples.length + LANES;
  const reals = weights + (2 * samples.length) / channelCount;
  const imaginaries = reals + sumCount;
  const memory = takeMemory(4 * (imaginaries + sumCount));
  const [kernel, floats] = [kernelOn(memory), new Float32Array(memory.buffer)];
  floats.set(samples, FIRST_ADDRESS / 4);
  const spectra = frequenciesHz.map((hertz) => {
    const window = windowAt(hertz);
    writePhasors(floats.subarray(weights), window, (2 * Math.PI * hertz) / sampleRateHz);
    kernel.project(FIRST_ADDRESS, 4 * channelCount, 4 * weights, window.length, 4 * reals, 4 * imaginaries);
    const parts = new Float64Array(2 * channelCount);
    for (let channel = 0; channel < channelCount; channel++) {
      parts[2 * channel] = floats[reals + channel];
      parts[2 * channel + 1] = floats[imaginaries + channel];
    }
    return parts;
  });
  giveBack(memory);
  return spectra;
}

/** window · exp(−i · radians · frame) */
function writePhasors(target: Float32Array, window: Float64Array, radians: number): void {
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  let real = 1;
  let imaginary = 0;
  for (let frame = 0; frame < window.length; frame++) {
    target[2 * frame] = window[frame] * real;
    target[2 * frame + 1] = window[frame] * imaginary;
    const turned = real * cosine + imaginary * sine;
    imaginary = imaginary * cosine - real * sine;
    real = turned;
  }
}
