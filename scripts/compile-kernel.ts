import { writeFileSync } from "node:fs";

const FLAGS =
  "--outFile kernel.wasm --optimizeLevel 3 --runtime stub --noAssert --enable simd --use abort= --disableWarning 112";

/** Compiles AssemblyScript into a source file, so that it loads the same way in Node, a worker and a browser. */
export async function compileKernel(entry: string, output: string, moreFlags: string[] = []): Promise<void> {
  const { main } = await import("assemblyscript/asc");
  // V8 does not inline WebAssembly calls, so the small SIMD helpers must be inlined here.
  const { default: binaryen } = await import("assemblyscript/binaryen");
  binaryen.setAlwaysInlineMaxSize(80);
  binaryen.setOneCallerInlineMaxSize(400);
  const { error } = await main([entry, ...FLAGS.split(" "), ...moreFlags], {
    stderr: process.stderr,
    writeFile: (_name, binary) => {
      writeFileSync(output, `export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`);
    },
  });
  if (error) throw error;
}
