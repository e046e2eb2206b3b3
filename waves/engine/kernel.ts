import { KERNEL_BASE64 } from "./binary.generated.ts";

/** What `kernel/index.ts` exports. Its functions are described there. */
export interface Kernel {
  configure(header: number): void;
  advance(slab: number, step: number): void;
  project(
    frames: number,
    frameBytes: number,
    weights: number,
    frameCount: number,
    reals: number,
    imaginaries: number,
  ): void;
}

/** The compiler keeps what lies below for itself. */
export const FIRST_ADDRESS = 1024;

const PAGE_BYTES = 65536;
const MAX_PAGES = 32768;
/** Shared memory is slow to be collected, so a batch of small rooms uses one block again and again. */
const SPARE_BYTES = 2 ** 25;

let module: WebAssembly.Module | undefined;
let spare: WebAssembly.Memory | undefined;
const kernels = new WeakMap<WebAssembly.Memory, Kernel>();

export function kernelOn(memory: WebAssembly.Memory): Kernel {
  module ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
  const kernel =
    kernels.get(memory) ?? (new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel);
  kernels.set(memory, kernel);
  return kernel;
}

/** Memory whose first `byteCount` bytes are zeros. */
export function takeMemory(byteCount: number): WebAssembly.Memory {
  const initial = Math.ceil(Math.max(byteCount, SPARE_BYTES) / PAGE_BYTES);
  if (!spare || byteCount > SPARE_BYTES) return new WebAssembly.Memory({ initial, maximum: MAX_PAGES, shared: true });
  const memory = spare;
  spare = undefined;
  new Int32Array(memory.buffer, 0, byteCount / 4).fill(0);
  return memory;
}

/** For memory that no thread will touch again. */
export function giveBack(memory: WebAssembly.Memory): void {
  if (memory.buffer.byteLength === SPARE_BYTES) spare = memory;
}
