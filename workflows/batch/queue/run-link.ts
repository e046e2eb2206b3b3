import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { listJobFiles } from "../folder/job-folder.ts";
import { isLastChunk, readChunk } from "./chunks.ts";
import { HEARTBEAT_TIMEOUT_SECONDS } from "./heartbeat.ts";
import { type Delivery, encodeMessage, type Message, runKey } from "./protocol.ts";
import { unlessAborted } from "./waiting.ts";

/** With the size of a chunk, this bounds what a run's results take in Redis, however many workers there are. */
const MAX_INBOX_MESSAGES = 32;
const ASK_AGAIN_MILLISECONDS = 1000;
const LONGEST_PAUSE_MILLISECONDS = 500;
const WATCH_MILLISECONDS = 2000;
/** After Redis has restarted, a live submitter needs a moment to say so again. */
const ABSENCES_ALLOWED = 2;

const POST_IF_ROOM = `
  if redis.call("LLEN", KEYS[1]) >= ${MAX_INBOX_MESSAGES} then return 0 end
  redis.call("RPUSH", KEYS[1], ARGV[1])
  return redis.call("EXPIRE", KEYS[1], ${HEARTBEAT_TIMEOUT_SECONDS})`;

/** A worker's side of the traffic for one job. Its signal aborts when the job's submitter has gone. */
export class RunLink {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #timer = setInterval(() => void this.#watch().catch(() => undefined), WATCH_MILLISECONDS).unref();
  #absenceCount = 0;

  constructor(
    private readonly client: Redis,
    private readonly run: string,
  ) {}

  async isAlive(): Promise<boolean> {
    return (await unlessAborted(this.client.exists(runKey(this.run, "alive")), this.signal)) === 1;
  }

  /** Ends whatever is waiting on it. */
  close(): void {
    clearInterval(this.#timer);
    this.#controller.abort();
  }

  async fetchChunk(hash: string, number: number): Promise<Uint8Array> {
    let askedAt = -Infinity;
    for (let tried = 0; ; tried++) {
      const bytes = await unlessAborted(this.client.getBuffer(runKey(this.run, hash, number)), this.signal);
      if (bytes) return bytes;
      if (performance.now() - askedAt > ASK_AGAIN_MILLISECONDS) {
        await this.post({ kind: "want", hash, number });
        askedAt = performance.now();
      }
      await this.#pause(tried);
    }
  }

  async deliver({ ticket, delivery }: Delivery, folder: string): Promise<void> {
    for (const path of await listJobFiles(folder)) {
      for (let number = 0, isLast = false; !isLast; number++) {
        const bytes = await readChunk(join(folder, path), number);
        await this.post({ kind: "chunk", ticket, delivery, path, number }, bytes);
        isLast = isLastChunk(bytes);
      }
    }
    await this.post({ kind: "done", ticket, delivery });
  }

  /** Waits for room in the inbox. It looks before it sends, so that waiting costs the network next to nothing. */
  async post(message: Message, chunk?: Uint8Array): Promise<void> {
    const inbox = runKey(this.run, "inbox");
    const bytes = encodeMessage(message, chunk);
    const tryPosting = async (): Promise<boolean> =>
      (await this.client.llen(inbox)) < MAX_INBOX_MESSAGES &&
      (await this.client.eval(POST_IF_ROOM, 1, inbox, bytes)) === 1;
    for (let tried = 0; !(await unlessAborted(tryPosting(), this.signal)); tried++) await this.#pause(tried);
  }

  #pause(tried: number): Promise<void> {
    return sleep(Math.min(LONGEST_PAUSE_MILLISECONDS, 2 * 1.5 ** tried), undefined, { signal: this.signal });
  }

  async #watch(): Promise<void> {
    if (this.client.status !== "ready") return;
    this.#absenceCount = (await this.isAlive()) ? 0 : this.#absenceCount + 1;
    if (this.#absenceCount > ABSENCES_ALLOWED) this.close();
  }
}
