import { type Kernel, kernelOn } from "./kernel.ts";

/** All that a thread needs to take part in a simulation. It can be sent to a worker. */
export interface SharedGrid {
  memory: WebAssembly.Memory;
  header: number;
  counters: number;
  slabCount: number;
}

/** A task is one step of one slab. These count the tasks that have been allowed, taken and done. */
const [ALLOWED, TAKEN, DONE] = [0, 1, 2];
const ENDED = -1;

/** Another thread's slab is mostly done sooner than this one could fall asleep and wake. */
const SPIN_COUNT = 2000;

/** Takes tasks in turn with any other threads, which may join at any time. Who takes which changes no result. */
export class Stepper {
  private readonly kernel: Kernel;
  private readonly counters: Int32Array;
  private readonly slabCount: number;

  constructor({ memory, header, counters, slabCount }: SharedGrid) {
    this.kernel = kernelOn(memory);
    this.kernel.configure(header);
    this.counters = new Int32Array(memory.buffer, counters, 3);
    this.slabCount = slabCount;
  }

  /** For the thread that leads. Returns when all steps before `endStep` are done. */
  runTo(endStep: number): void {
    this.allow(endStep * this.slabCount);
    this.takeTasks();
    this.waitUntilDone(endStep * this.slabCount);
  }

  end(): void {
    this.allow(ENDED);
  }

  /** For the other threads. Returns when the leader has ended the simulation. */
  assist(): void {
    for (let allowed = 0; allowed !== ENDED; allowed = Atomics.load(this.counters, ALLOWED)) {
      this.takeTasks();
      Atomics.wait(this.counters, ALLOWED, allowed);
    }
  }

  private allow(taskCount: number): void {
    Atomics.store(this.counters, ALLOWED, taskCount);
    Atomics.notify(this.counters, ALLOWED);
  }

  private takeTasks(): void {
    const { counters, slabCount, kernel } = this;
    for (
      let task = Atomics.load(counters, TAKEN);
      task < Atomics.load(counters, ALLOWED);
      task = Atomics.load(counters, TAKEN)
    ) {
      if (Atomics.compareExchange(counters, TAKEN, task, task + 1) !== task) continue;
      const slab = task % slabCount;
      this.waitUntilDone(task - slab);
      kernel.advance(slab, (task - slab) / slabCount);
      if ((Atomics.add(counters, DONE, 1) + 1) % slabCount === 0) Atomics.notify(counters, DONE);
    }
  }

  private waitUntilDone(taskCount: number): void {
    for (let spin = 0; ; spin++) {
      const done = Atomics.load(this.counters, DONE);
      if (done >= taskCount) return;
      if (spin > SPIN_COUNT) Atomics.wait(this.counters, DONE, done);
    }
  }
}
