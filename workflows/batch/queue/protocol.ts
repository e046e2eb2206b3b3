import { sep } from "node:path";
import * as z from "zod";
import { parseIfJson } from "../../../base/format.ts";
import { InputError } from "../../../base/input-error.ts";
import { checkData } from "../../../base/json/check-data.ts";
import { AURALIZE_VERSION, SOLVER_VERSION } from "../../../base/version.ts";
import { quote } from "../../../base/wording.ts";
import { staysWithinFolder } from "../../../pipeline/files/safe-names.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { MAX_SEED } from "../../../scene/limits.ts";
import { placementSchema } from "../plan/sweep-schema.ts";
import type { Task } from "../plan/task.ts";

/*
 * BullMQ carries only orders, which are small. Files go in chunks through keys of the run that they belong to:
 *
 *   auralize:{jobs}:run:RUN:alive          there for as long as the submitter renews it
 *   auralize:{jobs}:run:RUN:inbox          a short list of messages to the submitter: results, and requests for inputs
 *   auralize:{jobs}:run:RUN:HASH:NUMBER    a chunk of an input, put there on request
 *
 * All of them expire, and anything that Redis loses is sent again. Every key holds the hash tag {jobs}, which
 * keeps them all on one node of a cluster, as scripts that touch several keys need.
 *
 * A worker that shares the submitter's disk puts a result in the run's folder of deliveries, and posts only its name.
 */
export const QUEUE_NAME = "{jobs}";
export const KEY_PREFIX = "auralize";
export const CHUNK_BYTES = 2 ** 20;

const ORDER_VERSION = 2;
const MAX_PATH_PARTS = 64;
const OWN_VERSIONS = `${AURALIZE_VERSION}, solver ${SOLVER_VERSION}`;

export function runKey(run: string, ...parts: (string | number)[]): string {
  return [KEY_PREFIX, QUEUE_NAME, "run", run, ...parts].join(":");
}

/** The folder, within a run's work folder, in which results wait until the submitter has accepted them. */
export function deliveriesName(run: string): string {
  return `deliveries-${run}`;
}

/** A delivery is one worker's sending of one job's result. */
export interface Delivery {
  ticket: number;
  delivery: string;
}

export function deliveryName({ ticket, delivery }: Delivery): string {
  return `${ticket}-${delivery}`;
}

const id = z.string().regex(/^[\da-f]{16}$/);
const hash = z.string().regex(/^[\da-f]{64}$/);
const namedHashes = z.array(z.tuple([z.string(), hash]));

const orderSchema = z.strictObject({
  version: z.literal(ORDER_VERSION),
  auralize: z.string(),
  run: id,
  /** Stands for the job within its run, however often it is submitted. */
  ticket: z.int(),
  /** The last parts of the path of the run's work folder, by which a worker finds it on a shared disk. */
  workFolder: z.array(z.string()).max(MAX_PATH_PARTS),
  label: z.string(),
  scene: z.unknown(),
  placement: placementSchema.extend({ seed: z.int().min(0).max(MAX_SEED) }).optional(),
  content: z.enum(["everything", "parameters"]),
  fingerprint: hash,
  modelKey: hash,
  traceKey: hash.optional(),
  hashes: namedHashes,
  companions: namedHashes,
});

export type Order = z.output<typeof orderSchema>;

export function orderFor(
  { loaded, folder: _folder, ...task }: Task,
  run: string,
  ticket: number,
  workPath = "",
): Order {
  const { label, scene } = loaded;
  const workFolder = workPath.split(sep).slice(-MAX_PATH_PARTS);
  return { version: ORDER_VERSION, auralize: OWN_VERSIONS, run, ticket, workFolder, label, scene, ...task };
}

/** Another release may trace differently, and one table must not mix the two. */
export function checkOrder(data: unknown, worker: string): Order {
  const sender = z.object({ version: z.number(), auralize: z.string() }).safeParse(data).data;
  if (sender && (sender.version !== ORDER_VERSION || sender.auralize !== OWN_VERSIONS)) {
    throw new InputError(
      `the worker on ${worker} runs auralize ${OWN_VERSIONS}, and refuses a job from version ` +
        `${quote(sender.auralize)}. Install the same version on every machine.`,
    );
  }
  return checkData(orderSchema, data, `the worker on ${worker} refuses the job`);
}

/** The scene is checked like any other. What one run's jobs claim to share is never lent to another's. */
export function taskFor(order: Order, store: string, folder: string): Task {
  const { run, label, scene, placement, content, fingerprint, modelKey, traceKey, hashes, companions } = order;
  const loaded = checkScene(scene, { folder: store, label });
  const keys = { fingerprint, modelKey: `${run} ${modelKey}`, traceKey: traceKey && `${run} ${traceKey}` };
  return { loaded, placement, content, ...keys, hashes, companions, store, folder };
}

const delivery = { ticket: z.int(), delivery: id };

const messageSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("want"), hash, number: z.int().min(0) }),
  z.object({
    kind: z.literal("chunk"),
    ...delivery,
    path: z.string().refine(staysWithinFolder),
    number: z.int().min(0),
  }),
  z.object({ kind: z.literal("done"), ...delivery }),
  z.object({ kind: z.literal("written"), ...delivery, byteCount: z.int() }),
  z.object({ kind: z.literal("failed"), ticket: z.int(), cause: z.string() }),
]);

export type Message = z.output<typeof messageSchema>;

/** A line of JSON, and then a chunk's bytes. */
export function encodeMessage(message: Message, bytes: Uint8Array = new Uint8Array()): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(message)}\n`), bytes]);
}

/** Undefined if it is not one of ours. Its job will then be missed, and sent again. */
export function decodeMessage(encoded: Buffer): (Message & { bytes: Uint8Array }) | undefined {
  const lineEnd = encoded.indexOf("\n");
  const message = messageSchema.safeParse(parseIfJson(encoded.subarray(0, lineEnd))).data;
  return message && { ...message, bytes: encoded.subarray(lineEnd + 1) };
}
