// @ts-expect-error The package has no types; `Pffft` below describes the part that we use.
import instantiatePffft from "@echogarden/pffft-wasm/simd";
import { InputError } from "../../base/input-error.ts";

/** A byte offset into the WebAssembly memory. */
export type Address = number;

/** Pommier's PFFFT, compiled to WebAssembly SIMD. Its `pffft.h` documents the functions. */
export interface Pffft {
  HEAPF32: Float32Array;
  _pffft_aligned_malloc(byteCount: number): Address;
  _pffft_aligned_free(address: Address): void;
  _pffft_new_setup(size: number, kind: number): Address;
  _pffft_destroy_setup(setup: Address): void;
  _pffft_transform(setup: Address, input: Address, output: Address, work: Address, direction: number): void;
  _pffft_transform_ordered(setup: Address, input: Address, output: Address, work: Address, direction: number): void;
  _pffft_zconvolve_accumulate(setup: Address, a: Address, b: Address, sum: Address, scale: number): void;
}

export const REAL_TRANSFORM = 0;
export const FORWARD = 0;
export const BACKWARD = 1;

/** The memory ends at 2 GB. Some is left for PFFFT's own tables, as it does not check that it got them. */
const MEMORY_LIMIT_BYTES = 2 ** 31 - 2 ** 26;

let loading: Promise<Pffft> | undefined;

/** The one instance that this thread shares. An audio thread cannot fetch, and is handed the WebAssembly. */
export function loadPffft(wasmBinary?: ArrayBuffer): Promise<Pffft> {
  loading ??= instantiatePffft(wasmBinary && { wasmBinary, locateFile: (name: string) => name }) as Promise<Pffft>;
  return loading;
}

/** Room for `count` floats, not cleared. The caller frees it. */
export function allocateFloats(pffft: Pffft, count: number): Address {
  const byteCount = count * Float32Array.BYTES_PER_ELEMENT;
  const address = byteCount < MEMORY_LIMIT_BYTES ? pffft._pffft_aligned_malloc(byteCount) : 0;
  if (address === 0) {
    throw new InputError(
      "The spectra of these responses pass the convolution memory limit of 2 GB. " +
        "Use shorter responses, a lower sample rate, or fewer channels or sources.",
    );
  }
  return address;
}

/** A view that holds only until the next allocation, which may move the memory. */
export function floatsAt(pffft: Pffft, address: Address, count: number): Float32Array {
  const start = address / Float32Array.BYTES_PER_ELEMENT;
  return pffft.HEAPF32.subarray(start, start + count);
}
