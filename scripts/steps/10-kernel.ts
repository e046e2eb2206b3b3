import { writeFileSync } from "node:fs";
import type { BuildStep } from "../build-step.ts";

const OUTPUT = "tracing/engine/binary.generated.ts";

/** Compiles the ray kernel into a source file, so that it loads the same way in Node, a worker and a browser. */
export const step: BuildStep = {
  inputs: ["tracing/kernel", "tracing/tuning.ts"],
  outputs: [OUTPUT],
  async run(): Promise<void> {
    const { main } = await import("assemblyscript/asc");
    // V8 does not inline WebAssembly calls, so the small SIMD helpers must be inlined here.
    const { default: binaryen } = await import("assemblyscript/binaryen");
    binaryen.setAlwaysInlineMaxSize(80);
    binaryen.setOneCallerInlineMaxSize(400);
    const flags =
      "--outFile kernel.wasm --optimizeLevel 3 --runtime stub --noAssert --enable simd --use abort= --disableWarning 112";
    const { error } = await main(["tracing/kernel/index.ts", ...flags.split(" ")], {
      stderr: process.stderr,
      writeFile: (_name, binary) => {
        writeFileSync(OUTPUT, `export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`);
      },
    });
    if (error) throw error;
  },
};
