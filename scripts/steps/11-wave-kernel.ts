import type { BuildStep } from "../build-step.ts";
import { compileKernel } from "../compile-kernel.ts";

const OUTPUT = "waves/engine/binary.generated.ts";

/** Threads step one grid together, so they share its memory. */
const SHARED_MEMORY = "--enable threads --importMemory --sharedMemory --maximumMemory 32768";

export const step: BuildStep = {
  inputs: ["waves/kernel", "waves/scheme.ts", "scripts/compile-kernel.ts"],
  outputs: [OUTPUT],
  run: () => compileKernel("waves/kernel/index.ts", OUTPUT, SHARED_MEMORY.split(" ")),
};
