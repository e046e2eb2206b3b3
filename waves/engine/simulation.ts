import { KEPT_FRAMES } from "../scheme.ts";
import { giveBack, takeMemory } from "./kernel.ts";
import { type Layout, layOut, type Setup } from "./lay-out.ts";
import { type SharedGrid, Stepper } from "./stepper.ts";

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
    const memory = takeMemory(layout.byteCount);
    for (const { address, words } of contents) new Uint32Array(memory.buffer, address).set(words);
    this.setup = setup;
    this.layout = layout;
    this.shared = { memory, header: layout.header, counters: layout.counters, slabCount: layout.slabCount };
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
    if (!this.isShared) giveBack(this.shared.memory);
  }

  private floats(address: number, count: number): Float32Array {
    return new Float32Array(this.shared.memory.buffer, address, count);
  }
}
