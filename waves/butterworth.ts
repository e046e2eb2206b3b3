/** A causal Butterworth filter of even order, by the bilinear transform, in place. `cutoff` is a share of the rate. */
export function butterworth(samples: Float64Array, kind: "low" | "high", order: number, cutoff: number): Float64Array {
  const k = Math.tan(Math.PI * cutoff);
  for (let section = 0; section < order / 2; section++) {
    const damping = 2 * Math.sin((Math.PI * (2 * section + 1)) / (2 * order));
    const a0 = 1 + damping * k + k * k;
    const [a1, a2] = [(2 * (k * k - 1)) / a0, (1 - damping * k + k * k) / a0];
    const [b0, b1] = kind === "low" ? [(k * k) / a0, (2 * k * k) / a0] : [1 / a0, -2 / a0];
    let first = 0;
    let second = 0;
    for (let index = 0; index < samples.length; index++) {
      const input = samples[index];
      const output = b0 * input + first;
      first = b1 * input - a1 * output + second;
      second = b0 * input - a2 * output;
      samples[index] = output;
    }
  }
  return samples;
}
