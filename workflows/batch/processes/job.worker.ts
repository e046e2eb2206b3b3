import { failureOf, type Outcome, type Task } from "../plan/task.ts";
import { ElasticRunner } from "./elastic-runner.ts";
import { runTask } from "./run-task.ts";
import type { SharedTrace } from "./trace-files.ts";

export type ToJobProcess = { threadCount: number; task?: Task; sharedTrace?: SharedTrace };

/** `traced` says that the shared trace has been saved. */
export type FromJobProcess = Outcome | "traced";

const runner = new ElasticRunner();
const send = (message: FromJobProcess): void => void process.send?.(message, () => undefined);

process.on("message", ({ threadCount, task, sharedTrace }: ToJobProcess) => {
  runner.threadCount = threadCount;
  if (!task) return;
  runTask(task, { runner, sharedTrace, onTraced: () => send("traced") }).then(
    (warnings) => send({ warnings }),
    (error: unknown) => send({ failure: failureOf(error) }),
  );
});
process.on("disconnect", () => process.exit());
// A terminal or a scheduler signals the whole group. The parent decides what becomes of the job.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => undefined);
