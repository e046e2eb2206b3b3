import { GAIN_COUNT, octaveWeights } from "../../acoustics/complex-gain.ts";
import { rise } from "../signal/fades.ts";
import { realFft } from "../signal/fft.ts";
import { removeSubsonics } from "../synthesis/synthesise.ts";
import { LINE_COUNT } from "./octave-lines.ts";

/**
 * The filters whose sum, weighted by a complex gain, is that gain's filter: each octave's spline, and its Hilbert
 * transform. Time zero is at `centreFrame`.
 */
export async function octaveFilters(
  sampleRateHz: number,
  partitionFrames: number,
  centreFrame: number,
): Promise<Float32Array[]> {
  const fft = await realFft(4 * partitionFrames);
  const weights = Array.from({ length: fft.size / 2 + 1 }, (_, bin) => octaveWeights((bin * sampleRateHz) / fft.size));
  const spectrum = new Float32Array(fft.size + 2);
  return Array.from({ length: LINE_COUNT }, (_, line) => {
    const [octave, part] = [line % GAIN_COUNT, Math.floor(line / GAIN_COUNT)];
    spectrum.fill(0);
    for (const [bin, weight] of weights.entries()) spectrum[2 * bin + part] = weight[octave];
    const around = fft.inverse(spectrum);
    const taps = new Float32Array(3 * partitionFrames);
    for (let lag = -centreFrame; lag < centreFrame; lag++) {
      taps[centreFrame + lag] =
        around[(fft.size + lag) % fft.size] * rise(centreFrame - Math.abs(lag), centreFrame / 4);
    }
    removeSubsonics(taps, sampleRateHz);
    return taps;
  });
}
