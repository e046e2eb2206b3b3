import {
  type Address,
  allocateFloats,
  BACKWARD,
  FORWARD,
  floatsAt,
  type Pffft,
  REAL_TRANSFORM,
} from "../signal/pffft.ts";

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** A response in PFFFT's memory, as the spectra of its partitions. */
export interface LoadedResponse {
  address: Address;
  partitionCount: number;
}

/** A power of two that lasts 40 ms or more. */
export function partitionFramesAt(sampleRateHz: number): number {
  return 2 ** Math.ceil(Math.log2(0.04 * sampleRateHz));
}

/** The spectra of a response's partitions, one after another, for `InputHistory.load` on any thread. */
export function partitionSpectra(pffft: Pffft, response: Float32Array, partitionFrames: number): Float32Array {
  const size = 2 * partitionFrames;
  const spectra = new Float32Array(size * Math.ceil(response.length / partitionFrames));
  const setup = pffft._pffft_new_setup(size, REAL_TRANSFORM);
  const buffer = allocateFloats(pffft, 2 * size);
  const values = floatsAt(pffft, buffer, size);
  for (let start = 0; start < response.length; start += partitionFrames) {
    values.fill(0).set(response.subarray(start, start + partitionFrames));
    pffft._pffft_transform(setup, buffer, buffer, buffer + size * FLOAT_BYTES, FORWARD);
    spectra.set(values, 2 * start);
  }
  pffft._pffft_aligned_free(buffer);
  pffft._pffft_destroy_setup(setup);
  return spectra;
}

/**
 * The input's side of a partitioned overlap-save convolution. Unlike a `Convolver`, it is bound to no response: one
 * that is new sounds at once as if it had always been there.
 */
export class InputHistory {
  private readonly size: number;
  private readonly setup: Address;
  /** The sum, the transform's work area, and then a ring of `depth` spectra. */
  private readonly memory: Address;
  private readonly previous: Float32Array;
  private pushed = 0;

  constructor(
    private readonly pffft: Pffft,
    readonly partitionFrames: number,
    private readonly depth: number,
  ) {
    this.size = 2 * partitionFrames;
    this.memory = allocateFloats(pffft, (2 + depth) * this.size);
    this.setup = pffft._pffft_new_setup(this.size, REAL_TRANSFORM);
    this.previous = new Float32Array(partitionFrames);
  }

  /** Takes the next `partitionFrames` of the input. */
  push(input: Float32Array): void {
    const { pffft } = this;
    const spectrum = this.slot(2 + (this.pushed++ % this.depth));
    pffft.HEAPF32.set(this.previous, spectrum / FLOAT_BYTES);
    pffft.HEAPF32.set(input, spectrum / FLOAT_BYTES + this.partitionFrames);
    this.previous.set(input);
    pffft._pffft_transform(this.setup, spectrum, spectrum, this.slot(1), FORWARD);
  }

  /** Writes the response's output for the input that was pushed `age` times ago, from `output[offset]` on. */
  convolve({ address, partitionCount }: LoadedResponse, age: number, output: Float32Array, offset: number): void {
    const { pffft, setup, size, memory, partitionFrames } = this;
    const heap = pffft.HEAPF32;
    const start = memory / FLOAT_BYTES;
    heap.fill(0, start, start + size);
    const count = Math.min(partitionCount, this.pushed - age, this.depth - age);
    for (let partition = 0; partition < count; partition++) {
      const past = this.slot(2 + ((this.pushed - 1 - age - partition) % this.depth));
      pffft._pffft_zconvolve_accumulate(setup, past, address + partition * size * FLOAT_BYTES, memory, 1 / size);
    }
    pffft._pffft_transform(setup, memory, memory, this.slot(1), BACKWARD);
    // The first half has wrapped around.
    for (let frame = 0; frame < partitionFrames; frame++)
      output[offset + frame] = heap[start + partitionFrames + frame];
  }

  /** Takes what `partitionSpectra` gave. Call `unload` when done. */
  load(spectra: Float32Array): LoadedResponse {
    const address = allocateFloats(this.pffft, spectra.length);
    this.pffft.HEAPF32.set(spectra, address / FLOAT_BYTES);
    return { address, partitionCount: spectra.length / this.size };
  }

  unload({ address }: LoadedResponse): void {
    this.pffft._pffft_aligned_free(address);
  }

  dispose(): void {
    this.pffft._pffft_destroy_setup(this.setup);
    this.pffft._pffft_aligned_free(this.memory);
  }

  private slot(index: number): Address {
    return this.memory + index * this.size * FLOAT_BYTES;
  }
}
