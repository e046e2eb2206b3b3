import { writeFileSync } from "node:fs";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

const OUTPUT = "dist/scene.schema.json";

export const step: BuildStep = {
  inputs: PURE_FOLDERS,
  outputs: [OUTPUT],
  async run(): Promise<void> {
    const { sceneJsonSchema } = await import("../../scene/json-schema.ts");
    writeFileSync(OUTPUT, `${JSON.stringify(sceneJsonSchema(), null, 2)}\n`);
  },
};
