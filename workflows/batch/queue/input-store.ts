import { mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { hashFile } from "../../../pipeline/files/hash.ts";
import { changedInput } from "../plan/task.ts";
import { isLastChunk, writeChunk } from "./chunks.ts";
import type { RunLink } from "./run-link.ts";

/** Past this, the inputs that no job is using are deleted, the least recently used first. */
const KEPT_BYTES = 2 ** 31;

interface Entry {
  userCount: number;
  /** Undefined until it has arrived. */
  byteCount?: number;
  arrival?: Promise<void>;
}

/** A worker's copies of its jobs' inputs, each under its hash and fetched once. */
export class InputStore {
  /** The most recently used last. */
  readonly #entries = new Map<string, Entry>();

  constructor(
    readonly folder: string,
    private readonly keptBytes: number = KEPT_BYTES,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  /** The files are in the folder for as long as `use` runs. */
  async withFiles<Result>(
    files: readonly [name: string, hash: string][],
    link: Pick<RunLink, "fetchChunk">,
    use: () => Promise<Result>,
  ): Promise<Result> {
    const entries = files.map(([, hash]) => this.#hold(hash));
    try {
      for (const [index, [name, hash]] of files.entries()) await this.#obtain(entries[index], name, hash, link);
      return await use();
    } finally {
      for (const entry of entries) entry.userCount--;
      this.#trim();
    }
  }

  #hold(hash: string): Entry {
    const entry = this.#entries.get(hash) ?? { userCount: 0 };
    entry.userCount++;
    this.#entries.delete(hash);
    this.#entries.set(hash, entry);
    return entry;
  }

  async #obtain(entry: Entry, name: string, hash: string, link: Pick<RunLink, "fetchChunk">): Promise<void> {
    // Another job's fetch may end with that job's run, and then this one tries for itself.
    while (entry.arrival) await entry.arrival.catch(() => undefined);
    if (entry.byteCount !== undefined) return;
    entry.arrival = this.#fetch(entry, name, hash, link).finally(() => {
      entry.arrival = undefined;
    });
    await entry.arrival;
  }

  async #fetch(entry: Entry, name: string, hash: string, link: Pick<RunLink, "fetchChunk">): Promise<void> {
    const draft = join(this.folder, `${hash}.partial`);
    try {
      for (let number = 0, isLast = false; !isLast; number++) {
        const bytes = await link.fetchChunk(hash, number);
        writeChunk(draft, number, bytes);
        isLast = isLastChunk(bytes);
      }
      if ((await hashFile(draft)) !== hash) throw changedInput(name);
      renameSync(draft, join(this.folder, hash));
      entry.byteCount = statSync(join(this.folder, hash)).size;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  #trim(): void {
    let total = [...this.#entries.values()].reduce((sum, { byteCount = 0 }) => sum + byteCount, 0);
    for (const [hash, { userCount, byteCount = 0 }] of this.#entries) {
      if (userCount > 0 || total <= this.keptBytes) continue;
      rmSync(join(this.folder, hash), { force: true });
      this.#entries.delete(hash);
      total -= byteCount;
    }
  }
}
