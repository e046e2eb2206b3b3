import { basename, extname, join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { isFolder } from "../../pipeline/files/is-folder.ts";
import { RESULTS_FILE } from "../../pipeline/formats/read-result.ts";
import { loadScene } from "../../pipeline/inputs/load-scene.ts";
import { INDEX_FILE } from "../../workflows/batch/folder/batch-index.ts";

/** A process that a signal stopped exits with this plus the signal's number. */
const EXIT_BY_SIGNAL = 128;

/**
 * The paths, with each scene replaced by a batch of its options, which is run unless it is up to date. Undefined if
 * the user stopped that.
 */
export async function renderScenesAmong(paths: readonly string[]): Promise<string[] | undefined> {
  const folders: string[] = [];
  for (const path of paths) {
    if (
      extname(path).toLowerCase() !== ".json" ||
      [RESULTS_FILE, INDEX_FILE].includes(basename(path)) ||
      isFolder(path)
    ) {
      folders.push(path);
      continue;
    }
    await loadScene(path);
    const out = join("out", `${basename(path, extname(path))}-options`);
    if (folders.includes(out))
      throw new InputError(`${path}: another scene has the same name. Run them with "auralize batch".`);
    const { runBatchCommand } = await import("./batch.ts");
    await runBatchCommand([path], { out });
    if (Number(process.exitCode) > EXIT_BY_SIGNAL) return undefined;
    folders.push(out);
  }
  return folders;
}
