import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { BuildStep } from "../build-step.ts";

const FOLDER = "rooms/materials";
const OUTPUT = "scene/materials/library.generated.ts";

/** Puts the material library's tables into a source file, so that it needs no disk and loads in a browser too. */
export const step: BuildStep = {
  inputs: [FOLDER],
  outputs: [OUTPUT],
  async run(): Promise<void> {
    const tables = readdirSync(FOLDER).map((name) => [name, readFileSync(`${FOLDER}/${name}`, "utf8")]);
    const text = JSON.stringify(Object.fromEntries(tables));
    writeFileSync(OUTPUT, `export const LIBRARY_TABLES: Record<string, string> = ${text};\n`);
  },
};
