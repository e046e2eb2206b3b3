import { parentPort } from "node:worker_threads";
import type { Tree } from "../../tracing/engine/tree.ts";
import { type Plan, traceBatch } from "../../tracing/scattered/batch.ts";
import type { PreparedSound } from "../inputs/prepare-sound.ts";
import type { BatchMessage, ResponseOrder } from "./messages.ts";

let tree: Tree;
let plan: Plan;
let run: { id: string; sound: PreparedSound } | undefined;

function trace(message: BatchMessage): void {
  tree = message.tree ?? tree;
  plan = message.plan ?? plan;
  const tallies = traceBatch({ ...message, tree, plan });
  parentPort?.postMessage(tallies, [tallies.buffer]);
}

async function respond({ runId, loaded, field, listener }: ResponseOrder): Promise<void> {
  const [{ prepareSound }, { responsesTo }] = await Promise.all([
    import("../inputs/prepare-sound.ts"),
    import("../responses/make-responses.ts"),
  ]);
  if (run?.id !== runId) run = { id: runId, sound: await prepareSound(loaded, { isSilent: true }) };
  parentPort?.postMessage(await responsesTo(field, run.sound, listener));
}

// Answers go back in the order of the messages.
let working = Promise.resolve();
parentPort?.on("message", (message: BatchMessage | ResponseOrder) => {
  working = working.then(() => ("field" in message ? respond(message) : trace(message)));
});
parentPort?.postMessage("ready");
