import {
  type Address,
  allocateFloats,
  BACKWARD,
  FORWARD,
  floatsAt,
  loadPffft,
  type Pffft,
  REAL_TRANSFORM,
} from "./pffft.ts";

/**
 * A single-precision Fourier transform of real samples.
 * A spectrum has `size + 2` numbers: the real and the imaginary part of each bin, from 0 Hz to Nyquist.
 */
export interface RealFft {
  size: number;
  /** X[k] = Σ x[n]·exp(−2πikn/size). Fewer than `size` samples are padded with zeros. */
  forward(samples: ArrayLike<number>, spectrum?: Float32Array): Float32Array;
  /** Undoes `forward`, scale included. A `samples` shorter than `size` gets the start. */
  inverse(spectrum: Float32Array, samples?: Float32Array): Float32Array;
  /** `size` times the inverse, which saves a pass. The samples are lent until the next transform of any size. */
  unscaledInverse(spectrum: Float32Array): Float32Array;
}

/** The least size from `minimum` up that the transform takes: a multiple of 32 with no prime factor but 2, 3 and 5. */
export function fastFftSize(minimum: number): number {
  for (let multiple = Math.max(1, Math.ceil(minimum / 32)); ; multiple++) {
    let rest = multiple;
    for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
    if (rest === 1) return 32 * multiple;
  }
}

/** The transform of a size that `fastFftSize` gave, or of a power of two from 32. There is nothing to free. */
export async function realFft(size: number): Promise<RealFft> {
  if (!Number.isInteger(size) || size !== fastFftSize(size)) throw new RangeError(`There is no FFT of size ${size}.`);
  const pffft = await loadPffft();
  // PFFFT keeps the real value at Nyquist in the place of the imaginary part at 0 Hz.
  function unscaledInverse(spectrum: Float32Array): Float32Array {
    const { setup, buffer, work } = planFor(pffft, size);
    const values = floatsAt(pffft, buffer, size);
    values.set(spectrum.subarray(0, size));
    values[1] = spectrum[size];
    pffft._pffft_transform_ordered(setup, buffer, buffer, work, BACKWARD);
    return values;
  }
  return {
    size,
    unscaledInverse,
    forward(samples, spectrum = new Float32Array(size + 2)): Float32Array {
      const { setup, buffer, work } = planFor(pffft, size);
      const values = floatsAt(pffft, buffer, size);
      values.fill(0, samples.length).set(samples);
      pffft._pffft_transform_ordered(setup, buffer, buffer, work, FORWARD);
      spectrum.set(values);
      spectrum[size] = values[1];
      spectrum[1] = spectrum[size + 1] = 0;
      return spectrum;
    },
    inverse(spectrum, samples = new Float32Array(size)): Float32Array {
      scaleInto(samples, unscaledInverse(spectrum), 1 / size);
      return samples;
    },
  };
}

function scaleInto(output: Float32Array, input: Float32Array, scale: number): void {
  const count = Math.min(output.length, input.length);
  for (let index = 0; index < count; index++) output[index] = scale * input[index];
}

interface Plan {
  setup: Address;
  buffer: Address;
  work: Address;
}

/** Only the latest plans are kept, so that memory stays level through a batch of responses of every length. */
const MAX_PLANS = 8;
const plans = new Map<number, Plan>();

function planFor(pffft: Pffft, size: number): Plan {
  const known = plans.get(size);
  if (known) return known;
  if (plans.size === MAX_PLANS) {
    const [[oldestSize, oldest]] = plans;
    pffft._pffft_destroy_setup(oldest.setup);
    pffft._pffft_aligned_free(oldest.buffer);
    plans.delete(oldestSize);
  }
  const buffer = allocateFloats(pffft, 2 * size);
  const work = buffer + size * Float32Array.BYTES_PER_ELEMENT;
  const plan = { setup: pffft._pffft_new_setup(size, REAL_TRANSFORM), buffer, work };
  plans.set(size, plan);
  return plan;
}
