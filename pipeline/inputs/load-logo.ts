import { InputError } from "../../base/input-error.ts";
import type { LoadedScene } from "../../scene/check-scene.ts";
import type { InputFile } from "../../scene/scene-files.ts";
import { sha256 } from "../files/hash.ts";
import { readInput } from "../files/read-input.ts";
import { resolveScenePath } from "./load-scene.ts";

/** Each result and each report holds a copy. */
const MAX_LOGO_BYTES = 2_000_000;

/** By how a file starts, read as Latin-1. */
const IMAGE_KINDS = [
  { extension: "png", mediaType: "image/png", start: /^\x89PNG/ },
  { extension: "jpg", mediaType: "image/jpeg", start: /^\xff\xd8\xff/ },
  { extension: "webp", mediaType: "image/webp", start: /^RIFF.{4}WEBP/s },
  { extension: "svg", mediaType: "image/svg+xml", start: /^(\xef\xbb\xbf)?\s*(<[?!].*)?<svg[\s>]/s },
];

export interface Logo {
  bytes: Uint8Array;
  extension: string;
  mediaType: string;
}

export async function readLogo(path: string): Promise<Logo> {
  const bytes = await readInput(path);
  const start = Buffer.from(bytes.subarray(0, 4096)).toString("latin1");
  const kind = IMAGE_KINDS.find((each) => each.start.test(start));
  if (!kind) throw new InputError(`${path}: a logo must be a PNG, JPEG, WebP or SVG image. Save it as one of those.`);
  if (bytes.length > MAX_LOGO_BYTES) {
    throw new InputError(`${path}: a logo may have up to 2 MB. Make it smaller: 1000 pixels across print sharply.`);
  }
  return { bytes, extension: kind.extension, mediaType: kind.mediaType };
}

/** The logo for the scene's report, if it names one. */
export async function loadLogo(loaded: LoadedScene): Promise<(Logo & { input: InputFile }) | undefined> {
  const name = loaded.scene.report?.logo;
  if (name === undefined) return undefined;
  const path = resolveScenePath(loaded, name);
  const logo = await readLogo(path);
  return { ...logo, input: { name, path, sha256: sha256(logo.bytes) } };
}
