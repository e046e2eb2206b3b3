import { randomBytes } from "node:crypto";
import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { explainFileError } from "./file-errors.ts";
import { removeOnExit } from "./remove-on-exit.ts";

/** Has `write` fill a draft beside `path` and then renames it, so that the file appears whole or not at all. */
export async function writeWhole<Result>(path: string, write: (draftPath: string) => Promise<Result>): Promise<Result> {
  await requirePlaceForFile(path);
  const draftPath = join(dirname(path), `.${basename(path).slice(0, 60)}.${randomBytes(4).toString("hex")}.partial`);
  const forget = removeOnExit(draftPath);
  try {
    await mkdir(dirname(path), { recursive: true });
    const result = await write(draftPath);
    await rename(draftPath, path);
    return result;
  } catch (error) {
    await rm(draftPath, { force: true }).catch(() => undefined);
    throw explainFileError(error, path);
  } finally {
    forget();
  }
}

/** The rename would fail on a folder only after all the work, and would replace a device or a pipe. */
async function requirePlaceForFile(path: string): Promise<void> {
  const status = await stat(path).catch(() => undefined);
  if (status ? status.isFile() : !/[/\\]$|^$/.test(path)) return;
  const what = !status || status.isDirectory() ? "a folder" : "a device or a pipe";
  throw new InputError(`${path || '""'}: it is ${what}. Name a file to write.`);
}

export function writeWholeFile(path: string, content: string | Uint8Array): Promise<void> {
  return writeWhole(path, (draftPath) => writeFile(draftPath, content));
}
