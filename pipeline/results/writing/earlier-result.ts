import { lstatSync, readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { foldersOf, staysWithinFolder } from "../../files/safe-names.ts";
import { RESULTS_FILE, readResults } from "../../formats/read-result.ts";
import type { ResultPath } from "../../formats/values.ts";
import { listFiles } from "./file-plan.ts";

/** Names that a user may well have given to a file of their own. */
const COMMON_NAME = /^[^/]*\.(json|csv)$/;
const OUR_OPENING = /^\s*\{\s*"version":\s*\d+,\s*"generator":\s*"auralize /;

/**
 * The files in `folder` that a new result replaces, with results.json first: those that the earlier result lists,
 * and any others at the new one's paths. It refuses to replace an input, or what looks like the user's own.
 */
export async function filesToReplace(
  folder: string,
  incoming: readonly ResultPath[],
  inputPaths: readonly string[],
): Promise<ResultPath[]> {
  if (statusOf(folder, statSync) === undefined) return [];
  checkFoldersAreFree(folder, incoming);
  const earlier = new Set(await listEarlierFiles(folder));
  const inputs = new Map(inputPaths.map((path) => [identityOf(statusOf(path, statSync)), path]));
  const isIncoming = new Set(incoming);
  const outgoing = new Map<string, ResultPath>();
  for (const path of new Set([RESULTS_FILE, ...earlier, ...incoming])) {
    const status = statusOf(join(folder, path), lstatSync);
    if (!status) continue;
    const input = inputs.get(identityOf(statusOf(join(folder, path), statSync) ?? status));
    const isUsers = status.isDirectory() || (!earlier.has(path) && COMMON_NAME.test(path));
    // Where letter case does not count, an earlier name and a new one may be the same file.
    const key = `${identityOf(status)} ${path.toLowerCase()}`;
    if (input === undefined && !isUsers) outgoing.set(key, path);
    else if (isIncoming.has(path) && !outgoing.has(key)) {
      const cause = input
        ? `writing it would overwrite the input ${input}`
        : "it is in the way, and is no part of an earlier result";
      throw new InputError(`${join(folder, path)}: ${cause}. Move it, or choose another output folder.`);
    }
  }
  return [...outgoing.values()];
}

function checkFoldersAreFree(folder: string, incoming: readonly ResultPath[]): void {
  for (const parent of [".", ...foldersOf(incoming)]) {
    if (statusOf(join(folder, parent), statSync)?.isDirectory() !== false) continue;
    throw new InputError(
      `${join(folder, parent)}: it is a file, where the result needs a folder. Move it, or choose another output folder.`,
    );
  }
}

async function listEarlierFiles(folder: string): Promise<ResultPath[]> {
  try {
    return listFiles(await readResults(folder)).filter(staysWithinFolder);
  } catch {
    // A results.json of ours that is damaged, or of a later version, is replaced all the same.
    const path = join(folder, RESULTS_FILE);
    return statusOf(path, statSync)?.isFile() && OUR_OPENING.test(readFileSync(path, "latin1")) ? [RESULTS_FILE] : [];
  }
}

function statusOf(path: string, stat: (path: string) => Stats): Stats | undefined {
  try {
    return stat(path);
  } catch {
    return undefined;
  }
}

function identityOf(status: Stats | undefined): string {
  return `${status?.dev}:${status?.ino}`;
}
