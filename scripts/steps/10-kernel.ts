import type { BuildStep } from "../build-step.ts";
import { compileKernel } from "../compile-kernel.ts";

const OUTPUT = "tracing/engine/binary.generated.ts";

export const step: BuildStep = {
  inputs: ["tracing/kernel", "tracing/tuning.ts", "scripts/compile-kernel.ts"],
  outputs: [OUTPUT],
  run: () => compileKernel("tracing/kernel/index.ts", OUTPUT),
};
