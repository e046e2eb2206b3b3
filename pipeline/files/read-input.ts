import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../base/input-error.ts";
import { explainFileError } from "./file-errors.ts";

/** The most that a scene, layout, table or other small text file may hold. */
const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** Reads a file that the user named, whole. */
export async function readInput(path: string, maxBytes: number = MAX_TEXT_BYTES): Promise<Uint8Array> {
  try {
    const status = await stat(path);
    if (status.isCharacterDevice()) throw new InputError(`${path}: it is a device. Name a file.`);
    if (status.size > maxBytes) {
      const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;
      throw new InputError(
        `${path}: it holds ${megabytes(status.size)}, over the file size limit of ${megabytes(maxBytes)}. ` +
          "Check that it is the right file, or save it with less in it.",
      );
    }
    return await readFile(path);
  } catch (error) {
    throw explainFileError(error, path);
  }
}
