// The folder that the server was started in: what it holds, and the ways in which the page may add to it.

import { existsSync, lstatSync } from "node:fs";
import { copyFile, mkdir, readdir, stat } from "node:fs/promises";
import { basename, dirname, extname, join, posix, resolve } from "node:path";
import { extensionOf } from "../../base/file-names.ts";
import { isPlainObject } from "../../base/json/check-data.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { MODEL_EXTENSIONS } from "../../geometry/formats/choose-reader.ts";
import { errorCode } from "../../pipeline/files/file-errors.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { RESULTS_FILE } from "../../pipeline/formats/read-result.ts";
import { loadScene } from "../../pipeline/inputs/load-scene.ts";
import { listSceneFiles } from "../../scene/scene-files.ts";
import { historyPath } from "../design/view/editing/history.ts";
import { Refusal } from "../serve/messages.ts";
import type { FolderListing, ListedScene } from "./types.ts";

/** The folder may be a whole home folder, so only so much of it is looked at. */
const MAX_SUBFOLDERS = 200;
const MAX_JSON_FILES = 500;
const MAX_SCENE_BYTES = 4 * 2 ** 20;

const byName = new Intl.Collator("en", { numeric: true }).compare;

export async function isModelFile(path: string): Promise<boolean> {
  const status = await stat(path).catch(() => undefined);
  return MODEL_EXTENSIONS.includes(extensionOf(path)) && status?.isFile() === true;
}

/** The scenes and models in the folder and one level down, and the examples. */
export async function listFolder(folder: string): Promise<FolderListing> {
  const files = await filesIn(folder);
  return {
    name: basename(resolve(folder)),
    scenes: await scenesAmong(files, folder),
    models: files.filter((file) => MODEL_EXTENSIONS.includes(extensionOf(file))).slice(0, MAX_JSON_FILES),
    examples: await listExamples(),
    modelExtensions: MODEL_EXTENSIONS,
  };
}

async function filesIn(folder: string, isTop = true): Promise<string[]> {
  const entries = (await readdir(folder, { withFileTypes: true }).catch(() => []))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => byName(a.name, b.name));
  const files = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  if (!isTop) return files.includes(RESULTS_FILE) ? [] : files;
  for (const { name } of entries.filter((entry) => entry.isDirectory()).slice(0, MAX_SUBFOLDERS)) {
    for (const file of await filesIn(join(folder, name), false)) files.push(posix.join(name, file));
  }
  return files;
}

async function scenesAmong(files: readonly string[], folder: string): Promise<ListedScene[]> {
  const scenes: ListedScene[] = [];
  for (const file of files.filter((each) => extensionOf(each) === "json").slice(0, MAX_JSON_FILES)) {
    const path = join(folder, file);
    const data = await readInput(path, MAX_SCENE_BYTES)
      .then((bytes) => parseJson(bytes, path))
      .catch(() => undefined);
    if (!isPlainObject(data) || !("model" in data && "sources" in data)) continue;
    scenes.push({
      file,
      name: typeof data.name === "string" ? data.name : basename(file, extname(file)),
      description: typeof data.description === "string" ? data.description : undefined,
      hasUnsavedEdits: existsSync(historyPath(path)),
    });
  }
  return scenes;
}

async function listExamples(): Promise<ListedScene[]> {
  return scenesAmong(await filesIn(packagePath("rooms"), false), packagePath("rooms"));
}

/** Copies an example and all that it names into a new folder, and gives the path of its scene there. */
export async function copyExample(file: string, folder: string): Promise<string> {
  if (!(await listExamples()).some((example) => example.file === file)) {
    throw new Refusal(404, "There is no such example.");
  }
  const { scene } = await loadScene(packagePath("rooms", file));
  const copy = await newFolder(folder, basename(file, extname(file)));
  for (const name of [file, ...listSceneFiles(scene)]) {
    await mkdir(dirname(join(copy, name)), { recursive: true });
    await copyFile(packagePath("rooms", name), join(copy, name));
  }
  return join(copy, file);
}

/** "hall.dxf", "hall-2.dxf", "hall-3.dxf" and so on. */
export function* numberedNames(stem: string, extension = ""): Generator<string, never> {
  for (let copy = 1; ; copy++) yield `${stem}${copy === 1 ? "" : `-${copy}`}${extension}`;
}

/** The first of those names that nothing in the folder has, not even a broken link. */
export function freeName(folder: string, stem: string, extension: string): string {
  const names = numberedNames(stem, extension);
  for (;;) {
    const { value } = names.next();
    if (!lstatSync(join(folder, value), { throwIfNoEntry: false })) return value;
  }
}

/** Makes a folder that was not there before. */
async function newFolder(parent: string, stem: string): Promise<string> {
  for (;;) {
    const path = join(parent, freeName(parent, stem, ""));
    try {
      await mkdir(path);
      return path;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}
