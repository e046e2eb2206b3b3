import { once } from "node:events";
import { realpath, rm } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { errorCode } from "../../pipeline/files/file-errors.ts";
import { sha256 } from "../../pipeline/files/hash.ts";
import { removeOnExit } from "../../pipeline/files/remove-on-exit.ts";

/** Systems cut a longer one short. */
const MAX_SOCKET_PATH_BYTES = 100;

/** The same for every path that leads to one folder. */
export async function folderHash(folder: string): Promise<string> {
  return sha256(await realpath(folder)).slice(0, 16);
}

function addressFor(name: string): string {
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  const path = join(tmpdir(), name);
  return Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES ? path : join("/tmp", name);
}

async function isAnswered(address: string): Promise<boolean> {
  const socket = connect(address);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/**
 * Keeps a second `listen` or `stimuli` out of a test's folder until the returned function is called. The lock is a
 * local socket, because the system frees that however its holder ends: a killed server leaves nothing to clear away.
 */
export async function holdFolder(folder: string): Promise<() => Promise<void>> {
  const address = addressFor(`auralize-${await folderHash(folder)}`);
  const lock = createServer((socket) => socket.destroy()).unref();
  try {
    await once(lock.listen(address), "listening");
  } catch (error) {
    if (errorCode(error) !== "EADDRINUSE") throw error;
    if (await isAnswered(address)) {
      throw new InputError(`${folder}: another auralize listen or stimuli is using it. Stop that one first.`);
    }
    await rm(address, { force: true });
    await once(lock.listen(address), "listening");
  }
  const forget = process.platform === "win32" ? undefined : removeOnExit(address);
  return () => {
    forget?.();
    return new Promise((resolve) => lock.close(() => resolve()));
  };
}
