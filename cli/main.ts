#!/usr/bin/env node
import { errorCode } from "../pipeline/files/file-errors.ts";
import { COMPILER_FLAGS } from "../pipeline/threads/engine-flags.ts";
import { reportFailure } from "./exit-codes.ts";
import { createProgram } from "./program.ts";

/**
 * Node can hang on its way out, if a background compiler is then waiting for a collection (nodejs/node#54918).
 * Collecting now leaves it none to wait for.
 */
async function collectGarbage(): Promise<void> {
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  (await import("node:vm")).runInNewContext("gc")();
}

// Exiting, as opposed to being killed, removes the drafts. A command that stops in its own way adds a listener.
for (const [signal, exitCode] of [
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGHUP", 129],
] as const) {
  process.on(signal, () => {
    if (process.listenerCount(signal) === 1) process.exit(exitCode);
  });
}
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error) => {
  if (errorCode(error) !== "EPIPE") throw error;
});

const program = createProgram();
let hasWorked = false;
program.hook("preAction", async () => {
  hasWorked = true;
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
});
await program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(error);
});
if (hasWorked) await collectGarbage();
