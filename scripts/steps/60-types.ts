import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

export const step: BuildStep = {
  inputs: [...PURE_FOLDERS, "pipeline"],
  outputs: ["dist/types/pipeline/index.d.ts"],
  async run(): Promise<void> {
    rmSync("dist/types", { recursive: true, force: true });
    const compiler = spawn(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"], {
      stdio: ["ignore", 2, 2],
    });
    const [status] = await once(compiler, "close");
    if (status !== 0) throw new Error("The type declarations could not be built.");
  },
};
