import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { type Job, UnrecoverableError, WaitingError } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../../base/input-error.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import { removeOnExit } from "../../../pipeline/files/remove-on-exit.ts";
import { type Failure, failureOf } from "../plan/task.ts";
import { ProcessPool } from "../processes/process-pool.ts";
import { InputStore } from "./input-store.ts";
import { checkOrder, type Delivery, deliveryName, type Order, taskFor } from "./protocol.ts";
import { RunLink } from "./run-link.ts";
import { copyJob, type SharedFolder } from "./shared-folder.ts";

/** Runs orders in a temporary folder, which is all of the disk that they see. Only finished results leave it. */
export class JobRunner {
  readonly #folder = makeFolder();
  readonly #forget = removeOnExit(this.#folder);
  readonly #store = new InputStore(join(this.#folder, "inputs"));
  readonly #pool: ProcessPool;
  #jobCount = 0;
  /** The last run of which it was said that its results go through Redis. */
  #unsharedRun?: string;

  constructor(
    private readonly client: Redis,
    threadCount: number,
    private readonly stopped: AbortSignal,
    private readonly note: (text: string) => void,
    private readonly giveUp: (error: InputError) => void,
    private readonly shared?: SharedFolder,
  ) {
    this.#pool = new ProcessPool(threadCount, this.#folder);
  }

  /** Returning completes the job, and throwing has BullMQ try it again. */
  async process(job: Job): Promise<void> {
    const order = this.#accept(job.data);
    const link = new RunLink(this.client, order.run);
    const closeLink = (): void => link.close();
    this.stopped.addEventListener("abort", closeLink);
    const folder = join(this.#folder, `job-${this.#jobCount++}`);
    try {
      this.stopped.throwIfAborted();
      if (await link.isAlive()) await this.#fulfil(order, link, folder);
    } catch (error) {
      if (this.stopped.aborted) await handBack(job);
      // If its submitter has gone, nobody wants the job.
      if (!link.signal.aborted) throw error;
    } finally {
      this.stopped.removeEventListener("abort", closeLink);
      link.close();
      rmSync(folder, { recursive: true, force: true });
    }
  }

  async close(): Promise<void> {
    await this.#pool.close();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
    this.#forget();
  }

  #accept(data: unknown): Order {
    try {
      return checkOrder(data, hostname());
    } catch (error) {
      const { cause } = failureOf(error);
      this.note(`error: ${cause}`);
      throw new UnrecoverableError(cause);
    }
  }

  async #fulfil(order: Order, link: RunLink, folder: string): Promise<void> {
    const name = `job ${order.ticket + 1} of ${order.label}`;
    this.note(`Began ${name}.`);
    const failure = await this.#render(order, link, folder).catch(failureOf);
    link.signal.throwIfAborted();
    if (failure?.kind === "disk") {
      this.giveUp(new InputError(`${tmpdir()}: the disk is full. Free some space, or name another folder in TMPDIR.`));
    }
    if (failure) this.note(`error: ${name}: ${failure.cause}`);
    if (failure && failure.kind !== "input") throw new Error(`on ${hostname()}, ${failure.cause}`);
    if (failure) return link.post({ kind: "failed", ticket: order.ticket, cause: failure.cause });
    const delivery = { ticket: order.ticket, delivery: randomBytes(8).toString("hex") };
    const byteCount = await this.#writeToSharedDisk(order, delivery, folder);
    if (byteCount === undefined) await link.deliver(delivery, folder);
    else await link.post({ kind: "written", ...delivery, byteCount });
    this.note(`${byteCount === undefined ? "Sent" : "Wrote"} ${name}.`);
  }

  /** Gives the size of the result, or undefined if it must go through Redis. */
  async #writeToSharedDisk(order: Order, delivery: Delivery, folder: string): Promise<number | undefined> {
    if (!this.shared) return undefined;
    try {
      const deliveries = await this.shared.findDeliveries(order);
      if (!deliveries) throw new InputError(`the batch's --out is not within ${this.shared.path}.`);
      return await copyJob(folder, join(deliveries, deliveryName(delivery)));
    } catch (error) {
      if (this.#unsharedRun !== order.run) this.note(`warning: results go through Redis: ${failureOf(error).cause}`);
      this.#unsharedRun = order.run;
      return undefined;
    }
  }

  async #render(order: Order, link: RunLink, folder: string): Promise<Failure | undefined> {
    const task = taskFor(order, this.#store.folder, folder);
    const files = [...task.hashes, ...task.companions];
    return (await this.#store.withFiles(files, link, () => this.#pool.run(task, link.signal))).failure;
  }
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), "auralize-worker-"));
  } catch (error) {
    throw explainFileError(error, tmpdir());
  }
}

/** At once, and without counting as an attempt. */
async function handBack(job: Job): Promise<never> {
  await job.moveToWait(job.token);
  throw new WaitingError();
}
