import { once, setMaxListeners } from "node:events";
import { Worker, type WorkerOptions } from "bullmq";
import type { Redis } from "ioredis";
import { counted } from "../../../base/wording.ts";
import { Server } from "./connection.ts";
import { JobRunner } from "./job-runner.ts";
import { KEY_PREFIX, QUEUE_NAME } from "./protocol.ts";
import { SharedFolder } from "./shared-folder.ts";
import type { QueueTiming } from "./timing.ts";
import { briefly, unlessAborted } from "./waiting.ts";

/**
 * Jobs compute in other processes, so this one is always free to renew their locks, and the locks can be shorter than
 * BullMQ's 30 s. For the same reason a stall says nothing against the job: its machine was lost.
 */
const LOCKING: Partial<WorkerOptions> = { lockDuration: 15_000, maxStalledCount: 10 };

export interface WorkerSettings {
  url: string;
  threadCount: number;
  /** Results of batches that write within this folder go straight there, and not through Redis. */
  sharedFolder?: string;
  /** Ends the work. Unfinished jobs go back to the queue. */
  signal: AbortSignal;
  note(text: string): void;
  timing?: QueueTiming;
}

/** Takes jobs from the queue until it is stopped. */
export async function runWorker(settings: WorkerSettings): Promise<void> {
  const { url, threadCount, sharedFolder, signal, note, timing } = settings;
  const shared = sharedFolder === undefined ? undefined : new SharedFolder(sharedFolder);
  const server = new Server(url, timing);
  const client = await server.connect();
  const fatal = new AbortController();
  const stopped = AbortSignal.any([signal, fatal.signal]);
  setMaxListeners(0, stopped);
  try {
    const jobRunner = new JobRunner(client, threadCount, stopped, note, (error) => fatal.abort(error), shared);
    const worker = new Worker(QUEUE_NAME, (job) => jobRunner.process(job), {
      ...LOCKING,
      connection: client,
      prefix: KEY_PREFIX,
      skipVersionCheck: !server.allowsInfo,
      autorun: false,
      concurrency: threadCount,
      stalledInterval: server.timing.stallCheck,
      runRetryDelay: server.timing.retry,
    });
    reportTrouble(worker, client, server, note);
    const fail = (error: unknown): void => {
      if (!stopped.aborted) fatal.abort(server.explain(error));
    };
    restAfterErrors(worker, server, fail);
    await unlessAborted(worker.waitUntilReady(), stopped).catch(fail);
    if (!stopped.aborted) {
      worker.run().catch(fail);
      note(`Taking jobs from ${server.name}, on ${counted(threadCount, "core")}. Ctrl-C stops.`);
    }
    if (!stopped.aborted) await once(stopped, "abort");
    await briefly(worker.close());
    await jobRunner.close();
    fatal.signal.throwIfAborted();
  } finally {
    client.disconnect();
  }
}

/** After an error that is not a lost connection, BullMQ asks for a job again at once, and so would spin. */
function restAfterErrors(worker: Worker, server: Server, fail: (error: unknown) => void): void {
  worker.on("error", (error) => {
    if (server.isLasting(error)) fail(error);
    if (worker.isPaused() || worker.closing) return;
    worker.pause(true).catch(fail);
    setTimeout(() => worker.closing || worker.resume(), server.timing.retry).unref();
  });
}

/** Each trouble is told once, and not at every attempt to reconnect. */
function reportTrouble(worker: Worker, client: Redis, server: Server, note: (text: string) => void): void {
  let last = "";
  const tell = (text: string): void => {
    if (text !== last) note(text);
    last = text;
  };
  client.on("reconnecting", () => tell(`${server.name} cannot be reached. Trying again until it is back.`));
  client.on("ready", () => tell(`${server.name} is back.`));
  worker.on("stalled", () => tell("A job whose worker was lost has gone back to the queue."));
  worker.on("error", (error) => {
    if (client.status === "ready" && !worker.closing) tell(`warning: ${server.name}: ${server.describe(error)}.`);
  });
}
