import { createHash } from "node:crypto";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { isPlainObject } from "../../base/json/check-data.ts";
import { explainFileError } from "./file-errors.ts";

/** A smaller file is read sooner than a stream is set up. */
const SMALL_BYTES = 2 ** 20;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The SHA-256 of plain data, whatever the order of its keys. A key whose value is undefined counts as absent. */
export function hashData(data: unknown): string {
  return sha256(
    JSON.stringify(data, (_key, value: unknown) => {
      if (typeof value === "number" && !Number.isFinite(value)) return String(value);
      return isPlainObject(value)
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
        : value;
    }),
  );
}

/** The SHA-256 of a file of any size, in flat memory. */
export async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  try {
    const status = statSync(path);
    if (status.isFile() && status.size < SMALL_BYTES) return sha256(readFileSync(path));
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 17 })) hash.update(chunk);
  } catch (error) {
    throw explainFileError(error, path);
  }
  return hash.digest("hex");
}
