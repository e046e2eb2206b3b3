import { existsSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { isBuiltInLayout } from "../scene/scene-files.ts";

/** A `--layout` as a scene in `folder` would give it: a path on the command line starts from the working folder. */
export function layoutFromFlag(layout: string, folder: string): string {
  const isNearby = !isBuiltInLayout(layout) && !isAbsolute(layout) && existsSync(layout);
  return isNearby ? relative(folder, layout) : layout;
}
