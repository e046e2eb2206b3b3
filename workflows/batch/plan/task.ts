import { InputError } from "../../../base/input-error.ts";
import { errorCode, explainFileError } from "../../../pipeline/files/file-errors.ts";
import type { BatchContent } from "../types.ts";
import type { JobScene } from "./job.ts";

/** One job, as a job process is given it. */
export interface Task extends JobScene {
  content: BatchContent;
  fingerprint: string;
  modelKey: string;
  /** Only if another job has the same. */
  traceKey?: string;
  /** The SHA-256 of each file that it may read, by the scene's name for it. */
  hashes: [name: string, sha256: string][];
  /** Likewise of those that the model refers to, by the model's name for them. */
  companions: [name: string, sha256: string][];
  /** A folder of the inputs under their hashes. With it, the scene's paths are only names. */
  store?: string;
  /** Where to write, which must not exist. Without it, the job is only checked. */
  folder?: string;
}

export interface Failure {
  /** `input` will fail again wherever it runs, `disk` will fail every job, and `crash` is anything else. */
  kind: "input" | "disk" | "crash";
  cause: string;
}

export interface Outcome {
  failure?: Failure;
  /** Only of a job that was checked. Those of one that ran are in its results.json. */
  warnings?: string[];
}

/** Where jobs run: on this machine, or behind a queue. */
export interface Executor {
  /** How many tasks to hand it at once. */
  capacity: number;
  /** `inputPaths` gives the path of each of the task's files by its hash. */
  run(task: Task, signal: AbortSignal, inputPaths: ReadonlyMap<string, string>): Promise<Outcome>;
  close(): Promise<void>;
}

function isDiskFull(error: unknown): boolean {
  return error instanceof Error && (/^(ENOSPC|EDQUOT)$/.test(errorCode(error) ?? "") || isDiskFull(error.cause));
}

export function failureOf(error: unknown): Failure {
  const explained = explainFileError(error);
  if (explained instanceof InputError) return { kind: isDiskFull(error) ? "disk" : "input", cause: explained.message };
  return { kind: "crash", cause: `the job crashed: ${error instanceof Error ? (error.stack ?? error) : error}` };
}

export function changedInput(name: string): InputError {
  return new InputError(`${name}: it changed while the batch ran. Run the batch again.`);
}
