import { KEPT_FRAMES } from "../scheme.ts";
import { KERNEL_BASE64 } from "./binary.generated.ts";
import { type Layout, layOut, type Setup } from "./lay-out.ts";
import { type SharedGrid, Stepper } from "./stepper.ts";

const PAGE_BYTES = 65536;
const MAX_PAGES = 32768;
/** Shared memory is slow to be collected, so a batch of small rooms uses one block again and again. */
const SPARE_BYTES = 2 ** 25;

let module: WebAssembly.Module | undefined;
let spare: WebAssembly.Memory | undefined;

function zeroedMemory(byteCount: number): WebAssembly.Memory {
  const initial = Math.ceil(Math.max(byteCount, SPARE_BYTES) / PAGE_BYTES);
  if (!spare || byteCount > SPARE_BYTES) return new WebAssembly.Memory({ initial, maximum: MAX_PAGES, shared: true });
  const memory = spare;
  spare = undefined;
  new Int32Array(memory.buffer, 0, byteCount / 4).fill(0);
  return memory;
}

/** A setup in the kernel's memory, ready to step. */
export class Simulation {
  private readonly setup: Setup;
  private readonly layout: Omit<Layout, "contents">;
  private readonly shared: SharedGrid;
  private readonly stepper: Stepper;
  private stepCount = 0;
  private isShared = false;

  constructor(setup: Setup) {
    const { contents, ...layout } = layOut(setup);
    const memory = zeroedMemory(layout.byteCount);
    for (const { address, words } of contents) new Uint32Array(memory.buffer, address).set(words);
    module ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
    this.setup = setup;
    this.layout = layout;
    this.shared = { module, memory, header: layout.header, counters: layout.counters, slabCount: layout.slabCount };
    this.stepper = new Stepper(this.shared);
  }

  /** For `Stepper.assist` on other threads. */
  share(): SharedGrid {
    this.isShared = true;
    return this.shared;
  }

  /** Steps on by `KEPT_FRAMES` frames, and gives them with their channels interleaved. */
  advance(): Float32Array {
    this.stepCount += KEPT_FRAMES * this.setup.stepsPerFrame;
    this.stepper.runTo(this.stepCount);
    return this.floats(this.layout.heard, KEPT_FRAMES * this.setup.channels.length).slice();
  }

  /** The pressure at each node, now and a step before. It means nothing outside the air. */
  fields(): Float32Array[] {
    return this.layout.fields.map((address) => this.floats(address, this.setup.grid.lattice.nodeCount));
  }

  close(): void {
    this.stepper.end();
    if (!this.isShared && this.layout.byteCount <= SPARE_BYTES) spare = this.shared.memory;
  }

  private floats(address: number, count: number): Float32Array {
    return new Float32Array(this.shared.memory.buffer, address, count);
  }
}
