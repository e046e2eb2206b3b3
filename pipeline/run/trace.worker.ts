import { parentPort } from "node:worker_threads";
import type { Tree } from "../../tracing/engine/tree.ts";
import { type Plan, traceBatch } from "../../tracing/scattered/batch.ts";
import type { Errand } from "../threads/errands.ts";
import type { BatchMessage, ErrandMessage, ErrandName, ErrandReply } from "../threads/messages.ts";

/** Each is loaded only when it is asked for, so that a worker is soon ready for rays. */
const ERRANDS: Record<ErrandName, () => Promise<Errand<never, unknown>>> = {
  edges: async () => (await import("../trace/edge-errand.ts")).EDGE_ERRAND,
  estimate: async () => (await import("../trace/estimate-errand.ts")).ESTIMATE_ERRAND,
  responses: async () => (await import("../responses/response-errand.ts")).RESPONSE_ERRAND,
  mix: async () => (await import("../audio/playback-errands.ts")).MIX_ERRAND,
  encode: async () => (await import("../audio/playback-errands.ts")).ENCODE_ERRAND,
  finder: async () => (await import("../moving/finder-errand.ts")).FINDER_ERRAND,
};

let tree: Tree;
let plan: Plan;

function trace(message: BatchMessage): void {
  tree = message.tree ?? tree;
  plan = message.plan ?? plan;
  const tallies = traceBatch({ ...message, tree, plan });
  parentPort?.postMessage(tallies, [tallies.buffer]);
}

async function runErrand({ errand, order }: ErrandMessage): Promise<void> {
  const { run } = await ERRANDS[errand]();
  const reply: ErrandReply = await run(order as never).then(
    (answer) => ({ answer }),
    () => ({}),
  );
  parentPort?.postMessage(reply);
}

// Answers go back in the order of the messages.
let working = Promise.resolve();
parentPort?.on("message", (message: BatchMessage | ErrandMessage) => {
  working = working.then(() => ("errand" in message ? runErrand(message) : trace(message)));
});
parentPort?.postMessage("ready");
