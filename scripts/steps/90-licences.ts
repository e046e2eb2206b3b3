import { copyFileSync, mkdirSync } from "node:fs";
import type { BuildStep } from "../build-step.ts";

/** The packages whose code or data is built into `dist/`, with their licence files. */
const BUILT_IN = { zod: "LICENSE", three: "LICENSE", "@echogarden/pffft-wasm": "COPYING" };

export const step: BuildStep = {
  inputs: [],
  outputs: ["dist/licences"],
  async run(): Promise<void> {
    mkdirSync("dist/licences", { recursive: true });
    for (const [name, file] of Object.entries(BUILT_IN)) {
      copyFileSync(`node_modules/${name}/${file}`, `dist/licences/${name.replace(/^@.*\//, "")}.txt`);
    }
  },
};
