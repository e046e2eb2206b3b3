import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

export const step: BuildStep = {
  inputs: [...PURE_FOLDERS, "pipeline"],
  outputs: ["dist/types/pipeline/index.d.ts"],
  async run(): Promise<void> {
    rmSync("dist/types", { recursive: true, force: true });
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"], {
      stdio: ["ignore", 2, 2],
    });
  },
};
