import { closeSync, constants, mkdirSync, openSync, writeSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import { CHUNK_BYTES } from "./protocol.ts";

/** A chunk that is not full is a file's last, so a file that fills its chunks ends with an empty one. */
export function isLastChunk(bytes: Uint8Array): boolean {
  return bytes.length < CHUNK_BYTES;
}

export async function readChunk(path: string, number: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const remaining = Math.max(0, (await file.stat()).size - number * CHUNK_BYTES);
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, remaining));
    const { bytesRead } = await file.read({ buffer, position: number * CHUNK_BYTES });
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Writing a chunk twice does no harm, and after a lost connection it may come twice. */
export function writeChunk(path: string, number: number, bytes: Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    let done = 0;
    while (done < bytes.length) done += writeSync(file, bytes, done, bytes.length - done, number * CHUNK_BYTES + done);
  } finally {
    closeSync(file);
  }
}
