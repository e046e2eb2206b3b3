import { latticeDirection } from "../../base/vector.ts";
import type { RealFft } from "../signal/fft.ts";
import type { EarModel } from "./ear-model.ts";

const DIRECTION_COUNT = 96;

/** The spectrum of the filter through which an ear hears a diffuse field as an omnidirectional microphone does. */
export function diffuseEqualiser(ear: EarModel, fft: RealFft): Float32Array {
  const power = new Float64Array(fft.size / 2 + 1);
  for (let index = 0; index < DIRECTION_COUNT; index++) {
    const spectrum = ear(latticeDirection(index, DIRECTION_COUNT));
    for (let bin = 0; bin < power.length; bin++) power[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  }
  const logGains = power.map((sum) => -0.5 * Math.log(sum / DIRECTION_COUNT));
  return minimumPhase(logGains, fft);
}

/** The spectrum with these magnitudes whose cepstrum is causal. */
function minimumPhase(logGains: Float64Array, fft: RealFft): Float32Array {
  const logSpectrum = new Float32Array(fft.size + 2).map((_, index) => (index % 2 === 0 ? logGains[index / 2] : 0));
  const cepstrum = fft.inverse(logSpectrum, new Float32Array(fft.size / 2));
  const logarithm = fft.forward(cepstrum.map((value, index) => (index === 0 ? value : 2 * value)));
  return logarithm.map((value, index) =>
    index % 2 === 0
      ? Math.exp(value) * Math.cos(logarithm[index + 1])
      : Math.exp(logarithm[index - 1]) * Math.sin(value),
  );
}
