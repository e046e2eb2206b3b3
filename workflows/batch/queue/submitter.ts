import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";
import { mkdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type JobsOptions, Queue } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../../base/input-error.ts";
import { isComplete, isUpToDate } from "../folder/job-folder.ts";
import { type Executor, failureOf, type Outcome, type Task } from "../plan/task.ts";
import { writeChunk } from "./chunks.ts";
import { Server } from "./connection.ts";
import { Heartbeat } from "./heartbeat.ts";
import { InputCache } from "./input-cache.ts";
import {
  decodeMessage,
  deliveriesName,
  deliveryName,
  KEY_PREFIX,
  type Message,
  type Order,
  orderFor,
  QUEUE_NAME,
  runKey,
} from "./protocol.ts";
import type { QueueTiming } from "./timing.ts";
import { briefly, unlessAborted } from "./waiting.ts";

/** So many orders are in Redis at once, and so many cores can work on one batch. */
const MAX_ORDERS = 2048;
/** How often a job may vanish from Redis, or come back damaged, before it is given up. */
const MAX_SUBMISSIONS = 10;
const IDLE_NOTE_MILLISECONDS = 5000;

/** A fault in a scene is a result, and is not tried again. These attempts are for faults of a worker. */
const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: "exponential", delay: 500 },
  removeOnComplete: true,
  removeOnFail: { count: MAX_ORDERS, age: 3600 },
  stackTraceLimit: 1,
};

/** A job that is out with the workers. */
interface Ticket {
  order: Order;
  folder: string;
  /** BullMQ's id for the last submission, once that has been accepted. */
  jobId?: string;
  submissionCount: number;
  /** The folders of its deliveries that are under way. */
  deliveries: Set<string>;
  settle(outcome: Outcome): void;
}

/**
 * Hands jobs to workers through Redis, and collects their files. BullMQ runs a job at least once. That it is in the
 * results exactly once is settled here: the first whole delivery counts, and a job that Redis has lost is sent again.
 */
export class Submitter implements Executor {
  readonly capacity = MAX_ORDERS;
  readonly #run = randomBytes(8).toString("hex");
  readonly #inbox = runKey(this.#run, "inbox");
  readonly #tickets = new Map<number, Ticket>();
  readonly #ending = new AbortController();
  readonly #deliveries: string;
  readonly #queue: Queue<Order>;
  readonly #inputCache: InputCache;
  readonly #heartbeat: Heartbeat;
  #ticketCount = 0;
  #busyAt = performance.now();

  static async connect(
    url: string,
    workFolder: string,
    note: (text: string) => void,
    timing?: QueueTiming,
  ): Promise<Submitter> {
    const server = new Server(url, timing);
    const realWorkFolder = realpathSync.native(workFolder);
    const client = await server.connect();
    // Waiting for a message blocks its connection.
    const listener = await server.connect().catch((error: unknown) => {
      client.disconnect();
      throw error;
    });
    return new Submitter(server, client, listener, realWorkFolder, note);
  }

  private constructor(
    private readonly server: Server,
    private readonly client: Redis,
    private readonly listener: Redis,
    private readonly workFolder: string,
    private readonly note: (text: string) => void,
  ) {
    this.#deliveries = join(workFolder, deliveriesName(this.#run));
    setMaxListeners(0, this.#ending.signal);
    this.#heartbeat = new Heartbeat(server, client, this.#run, note, (error) => this.#end(error));
    this.#queue = new Queue(QUEUE_NAME, {
      connection: client,
      prefix: KEY_PREFIX,
      skipVersionCheck: !server.allowsInfo,
      streams: { events: { maxLen: 100 } },
    });
    // Heartbeat tells of a lost connection, and a failed command tells of itself.
    this.#queue.on("error", () => undefined);
    this.#inputCache = new InputCache(listener, this.#run);
    this.#collect().catch((error: unknown) => this.#end(error));
  }

  async run(task: Task, signal: AbortSignal, inputPaths: ReadonlyMap<string, string>): Promise<Outcome> {
    this.#inputCache.register(inputPaths);
    if (this.#ticketCount === 0) mkdirSync(this.#deliveries);
    const order = orderFor(task, this.#run, this.#ticketCount++, this.workFolder);
    const outcome = new Promise<Outcome>((settle) => {
      const ticket = { order, folder: String(task.folder), submissionCount: 0, deliveries: new Set<string>(), settle };
      this.#tickets.set(order.ticket, ticket);
      this.#submit(ticket);
    });
    return unlessAborted(outcome, signal, this.#ending.signal);
  }

  /** Takes back the orders that no worker has begun. Workers drop the others when they find that the run has gone. */
  async close(): Promise<void> {
    this.#ending.abort();
    this.#heartbeat.stop();
    this.listener.disconnect();
    const jobIds = [...this.#tickets.values()].flatMap(({ jobId }) => jobId ?? []);
    const removal = this.client.del(runKey(this.#run, "alive"), this.#inbox, ...this.#inputCache.keys);
    await briefly(Promise.all([removal, ...jobIds.map((jobId) => this.#queue.remove(jobId))]));
    this.client.disconnect();
  }

  #end(error: unknown): void {
    const isOurs = error instanceof InputError || (error instanceof Error && "path" in error);
    this.#ending.abort(isOurs ? error : this.server.explain(error));
  }

  #submit(ticket: Ticket): void {
    const jobId = `${this.#run}-${ticket.order.ticket}-${++ticket.submissionCount}`;
    ticket.jobId = undefined;
    this.#queue.add("render", ticket.order, { ...JOB_OPTIONS, jobId }).then(
      () => {
        ticket.jobId = jobId;
      },
      (error: unknown) => this.#end(error),
    );
  }

  #settle({ order, deliveries, settle }: Ticket, outcome: Outcome): void {
    this.#tickets.delete(order.ticket);
    for (const folder of deliveries) rmSync(folder, { recursive: true, force: true });
    settle(outcome);
  }

  async #collect(): Promise<void> {
    while (!this.#ending.signal.aborted) {
      const reviewAt = performance.now() + this.server.timing.review;
      while (performance.now() < reviewAt) await this.#receive();
      await this.#review();
    }
  }

  async #receive(): Promise<void> {
    const [, bytes] = (await this.listener.blpopBuffer(this.#inbox, this.server.timing.review / 1000)) ?? [];
    const message = bytes && decodeMessage(bytes);
    if (!message) return;
    this.#busyAt = performance.now();
    if (message.kind === "want") return this.#inputCache.supply(message.hash, message.number);
    // A ticket that is not out has been settled by another worker's delivery.
    const ticket = this.#tickets.get(message.ticket);
    if (!ticket) return;
    try {
      await this.#accept(ticket, message);
    } catch (error) {
      this.#settle(ticket, { failure: failureOf(error) });
    }
  }

  async #accept(ticket: Ticket, message: Exclude<Message, { kind: "want" }> & { bytes: Uint8Array }): Promise<void> {
    if (message.kind === "failed") return this.#settle(ticket, { failure: { kind: "input", cause: message.cause } });
    const delivered = join(this.#deliveries, deliveryName(message));
    ticket.deliveries.add(delivered);
    if (message.kind === "chunk") return writeChunk(join(delivered, message.path), message.number, message.bytes);
    // Chunks may have been lost with a connection. A file that a worker wrote itself is not read again.
    const { fingerprint } = ticket.order;
    const isWhole =
      message.kind === "written"
        ? await isComplete(delivered, fingerprint, message.byteCount)
        : await isUpToDate(delivered, fingerprint);
    if (!isWhole) return;
    renameSync(delivered, ticket.folder);
    this.#settle(ticket, {});
  }

  /** Finds the jobs that BullMQ has given up, or no longer has. */
  async #review(): Promise<void> {
    const submitted = [...this.#tickets.values()].filter(({ jobId }) => jobId !== undefined);
    // One script reads all three lists, so a job cannot slip between them.
    const underWay = new Set(await this.#queue.getRanges(["wait", "active", "delayed"], 0, -1));
    const missing = submitted.filter(({ jobId = "" }) => !underWay.has(jobId));
    // A worker delivers before it completes a job, so the delivery of any that is missing is in the inbox by now.
    for (let count = await this.listener.llen(this.#inbox); count > 0; count--) await this.#receive();
    for (const ticket of missing) if (this.#tickets.has(ticket.order.ticket)) await this.#recover(ticket);
    await this.#noteIfIdle();
  }

  async #recover(ticket: Ticket): Promise<void> {
    const job = await this.#queue.getJob(String(ticket.jobId));
    // It is in a list that we do not read, such as that of a queue that someone has paused.
    if (job && !job.finishedOn) return;
    await job?.remove();
    if (!job && ticket.submissionCount < MAX_SUBMISSIONS) return this.#submit(ticket);
    const cause = job?.failedReason ?? `${this.server.name} lost the job ${MAX_SUBMISSIONS} times. Check its log.`;
    this.#settle(ticket, { failure: { kind: "crash", cause } });
  }

  async #noteIfIdle(): Promise<void> {
    if (this.#tickets.size === 0 || (await this.#queue.getActiveCount()) > 0) this.#busyAt = performance.now();
    if (performance.now() - this.#busyAt < IDLE_NOTE_MILLISECONDS) return;
    this.#busyAt = Infinity;
    this.note(`No worker is taking jobs from ${this.server.name}. Start one with "auralize worker --queue URL".`);
  }
}
