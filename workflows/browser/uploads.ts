import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { lstat, rename, rm, writeFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { extensionOf } from "../../base/file-names.ts";
import { quote } from "../../base/wording.ts";
import { MODEL_EXTENSIONS } from "../../geometry/formats/choose-reader.ts";
import { MAX_MODEL_BYTES } from "../../geometry/limits.ts";
import { errorCode } from "../../pipeline/files/file-errors.ts";
import { hashFile } from "../../pipeline/files/hash.ts";
import { removeOnExit } from "../../pipeline/files/remove-on-exit.ts";
import { safeFileName } from "../../pipeline/files/safe-names.ts";
import { Refusal, type Request } from "../serve/messages.ts";
import { numberedNames } from "./job-folder.ts";
import type { Upload } from "./types.ts";

const MEGABYTE = 2 ** 20;

/** All that a scene can name. Nothing else is taken, so the page can put no program in the folder. */
const KINDS = [
  { extensions: [...MODEL_EXTENSIONS, "bin", "mtl"], maxBytes: MAX_MODEL_BYTES },
  { extensions: ["wav", "flac", "aif", "aiff", "mp3", "ogg", "sofa"], maxBytes: 1024 * MEGABYTE },
  { extensions: ["csv", "tsv", "txt", "xlsx", "json", "tab", "xhn", "clf"], maxBytes: 64 * MEGABYTE },
  { extensions: ["png", "jpg", "jpeg", "svg", "webp"], maxBytes: 2 * MEGABYTE },
];

/** Refuses a file by its name and its stated size, before any of it is sent. */
export function checkUpload(query: URLSearchParams): { name: string; maxBytes: number } {
  const name = (query.get("name") ?? "").normalize("NFC");
  if (safeFileName(name) !== name) {
    const rule = 'It may not begin with a dot, or hold any of < > : " / \\ | ? *';
    throw new Refusal(400, `${quote(name)} cannot be a file's name. ${rule} Rename the file.`);
  }
  const kind = KINDS.find(({ extensions }) => extensions.includes(extensionOf(name)));
  if (!kind) {
    const formats = MODEL_EXTENSIONS.map((extension) => extension.toUpperCase()).join(", ");
    throw new Refusal(415, `${quote(name)} is not a kind of file that auralize reads. Export a model as ${formats}.`);
  }
  if (Number(query.get("bytes")) > kind.maxBytes) {
    throw new Refusal(
      413,
      `${quote(name)} is over the limit of ${kind.maxBytes / MEGABYTE} MB. Save it with less in it.`,
    );
  }
  return { name, maxBytes: kind.maxBytes };
}

/** Saves the request's body in `folder`. Where another file has its name it gets a number, and the same file is reused. */
export async function receiveUpload(request: Request, folder: string): Promise<Upload> {
  const { name, maxBytes } = checkUpload(request.query);
  const draft = join(folder, `.${randomUUID()}.partial`);
  const forget = removeOnExit(draft);
  try {
    await pipeline(request.readBytes(maxBytes), createWriteStream(draft, { flags: "wx" }));
    const file = await settle(draft, folder, name);
    return { file, isRenamed: file !== name };
  } finally {
    await rm(draft, { force: true });
    forget();
  }
}

async function settle(draft: string, folder: string, wanted: string): Promise<string> {
  const names = numberedNames(basename(wanted, extname(wanted)), extname(wanted));
  for (;;) {
    const name = names.next().value;
    const path = join(folder, name);
    try {
      // Creating the file claims its name, or fails.
      await writeFile(path, "", { flag: "wx" });
      await rename(draft, path);
      return name;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
      if ((await lstat(path)).isFile() && (await hashFile(path)) === (await hashFile(draft))) return name;
    }
  }
}
