import { fork } from "node:child_process";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { COMPILER_FLAGS, UNATTENDED_FLAGS } from "../../../pipeline/threads/engine-flags.ts";
import type { Outcome } from "../plan/task.ts";
import type { FromJobProcess, ToJobProcess } from "./job.worker.ts";

const KEPT_ERROR_CHARACTERS = 4000;
/** Other jobs have the other cores, so helper threads only slow a collection. A larger nursery makes fewer of them. */
const ENGINE_FLAGS = ["--single-threaded-gc", "--min-semi-space-size=16", ...COMPILER_FLAGS, ...UNATTENDED_FLAGS];

/** A process that runs one job after another. If a job crashes or uses up the memory, only this process ends. */
export class JobProcess {
  isAlive = true;
  /** That of the last job, whose model it still holds. */
  modelKey?: string;
  readonly #child = fork(packagePath("dist", "job.worker.js"), {
    execArgv: ENGINE_FLAGS,
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  readonly #ended: Promise<void>;
  #lastWords = "";
  #onMessage?: (message: FromJobProcess) => void;

  constructor() {
    this.#child.stderr?.on("data", (text) => {
      this.#lastWords = `${this.#lastWords}${text}`.slice(-KEPT_ERROR_CHARACTERS);
    });
    this.#child.on("message", (message: FromJobProcess) => this.#onMessage?.(message));
    this.#child.on("error", (error) => {
      this.#lastWords += `\n${error}`;
    });
    this.#ended = new Promise((resolve) => {
      this.#child.on("close", (code, signal) => {
        this.isAlive = false;
        this.#onMessage?.({
          failure: { kind: "crash", cause: explainEnd(signal ?? `exit code ${code}`, this.#lastWords) },
        });
        resolve();
      });
    });
  }

  run(order: ToJobProcess, onTraced: () => void): Promise<Outcome> {
    this.modelKey = order.task?.modelKey;
    this.#lastWords = "";
    return new Promise((resolve) => {
      this.#onMessage = (message) => (message === "traced" ? onTraced() : resolve(message));
      this.send(order);
    });
  }

  send(message: ToJobProcess): void {
    // A job process that cannot be reached is about to close, and the close event reports that.
    this.#child.send(message, () => undefined);
  }

  stop(): Promise<void> {
    this.isAlive = false;
    this.#child.kill("SIGKILL");
    return this.#ended;
  }
}

function explainEnd(how: string, lastWords: string): string {
  const advice = "Run fewer at once with --threads, or make the scene smaller.";
  if (/out of memory|allocation failed/i.test(lastWords) || how === "SIGABRT")
    return `the job ran out of memory. ${advice}`;
  if (how === "SIGKILL") return `the job was killed, as happens when the machine runs out of memory. ${advice}`;
  return `the job crashed (${how}). ${lastWords.trim()}`.trim();
}
