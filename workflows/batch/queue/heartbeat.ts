import type { Redis } from "ioredis";
import { InputError } from "../../../base/input-error.ts";
import type { Server } from "./connection.ts";
import { runKey } from "./protocol.ts";

/** Workers drop the jobs of a run that has not been heard of for this long. */
export const HEARTBEAT_TIMEOUT_SECONDS = 20;
/** Beats without an answer, after which the user is told, and after which the run is given up. */
const NOTED_BEATS = 3;
const PATIENCE_BEATS = 600;

/** Keeps a run's key alive in Redis, and so finds out when Redis is away. */
export class Heartbeat {
  readonly #timer: NodeJS.Timeout;
  #unansweredCount = 0;

  constructor(
    private readonly server: Server,
    private readonly client: Redis,
    private readonly run: string,
    private readonly note: (text: string) => void,
    private readonly fail: (error: unknown) => void,
  ) {
    this.#timer = setInterval(() => this.#beat(), server.timing.heartbeat);
    this.#beat();
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #beat(): void {
    const { name, timing } = this.server;
    const minutes = (PATIENCE_BEATS * timing.heartbeat) / 60_000;
    const missedCount = this.#unansweredCount++;
    if (missedCount === 0) this.#renew().catch(this.fail);
    if (missedCount === NOTED_BEATS) this.note(`${name} cannot be reached. Trying again for up to ${minutes} minutes.`);
    if (missedCount === PATIENCE_BEATS) {
      this.fail(new InputError(`${name} has been away for ${minutes} minutes. Once it is back, run the batch again.`));
    }
  }

  async #renew(): Promise<void> {
    await this.client.set(runKey(this.run, "alive"), "", "EX", HEARTBEAT_TIMEOUT_SECONDS);
    if (this.#unansweredCount > NOTED_BEATS) this.note(`${this.server.name} is back.`);
    this.#unansweredCount = 0;
  }
}
