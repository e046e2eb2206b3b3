import { win32 } from "node:path";
import { formatScene } from "../../scene/format-scene.ts";
import { listSceneFiles, mapSceneFiles } from "../../scene/scene-files.ts";
import type { Scene } from "../../scene/schema.ts";

/** As a data URL, and without the options and the folders, which the report's reader was not meant to see. */
export function sceneToKeep({ options: _options, report: _report, ...scene }: Scene): string {
  const paths = listSceneFiles(scene);
  const isAlone = (name: string): boolean => paths.filter((path) => win32.basename(path) === name).length === 1;
  const bare = mapSceneFiles(scene, (path) => (isAlone(win32.basename(path)) ? win32.basename(path) : path));
  return `data:application/json;base64,${Buffer.from(formatScene(bare)).toString("base64")}`;
}
