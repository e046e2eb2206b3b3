import type { Redis } from "ioredis";
import { readChunk } from "./chunks.ts";
import { runKey } from "./protocol.ts";

/** With the size of a chunk, this bounds what a run's inputs take in Redis. */
const MAX_CHUNKS = 64;
const KEPT_SECONDS = 120;

/** The submitter's side of the inputs: it puts chunks in Redis as workers ask for them, and takes the oldest away. */
export class InputCache {
  readonly #paths = new Map<string, string>();
  /** The oldest first. */
  readonly #keys = new Set<string>();

  constructor(
    private readonly client: Redis,
    private readonly run: string,
  ) {}

  get keys(): string[] {
    return [...this.#keys];
  }

  /** No file but these is ever given out. */
  register(pathsByHash: ReadonlyMap<string, string>): void {
    for (const [hash, path] of pathsByHash) this.#paths.set(hash, path);
  }

  async supply(hash: string, number: number): Promise<void> {
    const path = this.#paths.get(hash);
    const key = runKey(this.run, hash, number);
    if (path === undefined || (await this.client.exists(key))) return;
    // A file that has gone is sent as an empty one, which the worker finds is not the one that it was promised.
    await this.client.set(key, await readChunk(path, number).catch(() => ""), "EX", KEPT_SECONDS);
    this.#keys.delete(key);
    this.#keys.add(key);
    for (const old of this.keys.slice(0, -MAX_CHUNKS)) {
      this.#keys.delete(old);
      await this.client.del(old);
    }
  }
}
