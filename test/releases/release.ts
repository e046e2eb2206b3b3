import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { scratchFolder } from "../support/command.ts";

export const FIRST_RELEASE = packagePath("test", "releases", "0.1.0");

/** A copy of the first release's inputs, and of what it stored. */
export function copyOfRelease() {
  const folder = scratchFolder();
  cpSync(join(FIRST_RELEASE, "files"), folder, { recursive: true });
  const at = (...names: string[]) => join(folder, ...names);
  return { folder, at, json: (name: string) => JSON.parse(readFileSync(at(name), "utf8")) };
}
