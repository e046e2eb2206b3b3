/** H(z) = (b0 + b1·z⁻¹ + b2·z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²) */
export interface Biquad {
  b0: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

/** The poles of a second-order section by the bilinear transform, with the terms that its zeros are written in. */
export function bilinearPoles(
  frequencyHz: number,
  q: number,
  sampleRateHz: number,
): { k: number; a0: number; a1: number; a2: number } {
  const k = Math.tan((Math.PI * frequencyHz) / sampleRateHz);
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

export function lowPassBiquad(cutoffHz: number, q: number, sampleRateHz: number): Biquad {
  const { k, a0, a1, a2 } = bilinearPoles(cutoffHz, q, sampleRateHz);
  const b0 = (k * k) / a0;
  return { b0, b1: 2 * b0, b2: b0, a1, a2 };
}

export function highPassBiquad(cutoffHz: number, q: number, sampleRateHz: number): Biquad {
  const { a0, a1, a2 } = bilinearPoles(cutoffHz, q, sampleRateHz);
  return { b0: 1 / a0, b1: -2 / a0, b2: 1 / a0, a1, a2 };
}

/** A filter that carries on from one block to the next. `output` may be `input`. */
export function biquadFilter({ b0, b1, b2, a1, a2 }: Biquad): (input: Float32Array, output: Float32Array) => void {
  const state = new Float64Array(4);
  return (input, output) => {
    let x1 = state[0];
    let x2 = state[1];
    let y1 = state[2];
    let y2 = state[3];
    // In direct form I, each sample waits on the last for only one product and one sum.
    for (let frame = 0; frame < input.length; frame++) {
      const x = input[frame];
      const y = b0 * x + b1 * x1 + b2 * x2 - a2 * y2 - a1 * y1;
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = y;
      output[frame] = y;
    }
    // Left to decay through silence, the state would turn subnormal, which is slow.
    const hasDied = Math.abs(y1) + Math.abs(y2) < 1e-60;
    state.set(hasDied ? [x1, x2, 0, 0] : [x1, x2, y1, y2]);
  };
}
