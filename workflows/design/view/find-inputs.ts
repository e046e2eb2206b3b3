import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import { RESULTS_FILE } from "../../../pipeline/formats/read-result.ts";

const WANTED = 'a folder that "auralize render" wrote, or a scene';
const MAX_RESULTS = 200;

export interface ViewInputs {
  scenePath?: string;
  resultFolders: string[];
}

/** Sorts the paths of the command line. A folder of results, such as a batch's, stands for all of them. */
export async function findInputs(paths: readonly string[]): Promise<ViewInputs> {
  const scenePaths: string[] = [];
  const resultFolders: string[] = [];
  for (const path of paths) {
    const status = await stat(path).catch((error: unknown) => {
      throw explainFileError(error, path);
    });
    if (status.isDirectory()) resultFolders.push(...(await resultFoldersIn(path, WANTED)));
    else if (basename(path) === RESULTS_FILE) resultFolders.push(dirname(path));
    else if (extname(path).toLowerCase() === ".json") scenePaths.push(path);
    else throw new InputError(`${path}: it is not a scene, a model or a result folder. Name one of those.`);
  }
  if (scenePaths.length > 1) {
    throw new InputError(
      `${scenePaths[1]}: only one scene can be open. To compare with this one, render it and name its folder.`,
    );
  }
  if (resultFolders.length > MAX_RESULTS) {
    throw new InputError(
      `${resultFolders.length} results are over the limit of ${MAX_RESULTS}. Name the folders that you want.`,
    );
  }
  return { scenePath: scenePaths.at(0), resultFolders };
}

/** The folder if it is a result, or else the results in it. `wanted` is what to name if there are none. */
export async function resultFoldersIn(folder: string, wanted: string): Promise<string[]> {
  const isResult = (path: string): boolean => existsSync(join(path, RESULTS_FILE));
  if (isResult(folder)) return [folder];
  const inner = (await readdir(folder, { withFileTypes: true }))
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
    .map(({ name }) => join(folder, name))
    .filter(isResult);
  if (inner.length > 0) return inner.sort(new Intl.Collator("en", { numeric: true }).compare);
  throw new InputError(`${folder}: it holds no ${RESULTS_FILE}. Name ${wanted}.`);
}

/** Results go by their scenes' names, or failing that by their folders: whichever tells them all apart. */
export function resultLabels(folders: string[], names: string[], taken: readonly string[] = []): string[] {
  const areDistinct = (labels: string[]): boolean =>
    new Set([...taken, ...labels]).size === taken.length + labels.length;
  return [names, folders.map((folder) => basename(resolve(folder)))].find(areDistinct) ?? folders;
}
