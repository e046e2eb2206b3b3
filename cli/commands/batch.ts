import { type Command, InvalidArgumentError } from "commander";
import { MAX_THREADS } from "../../scene/limits.ts";
import type { Shard } from "../../workflows/batch/types.ts";
import type { BatchFlags, WorkerFlags } from "../actions/batch.ts";
import { integerBetween } from "../options.ts";

const MAX_SHARDS = 10_000;

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give I/N, such as 3/8, with I from 1 to N and N up to ${MAX_SHARDS}.`);
}

/** Anyone on a machine can list its processes with their arguments. */
function hidePassword(command: string, url: string | undefined): void {
  if (url?.includes("@")) process.title = `auralize ${command}`;
}

export function defineBatchCommands(program: Command): void {
  program
    .command("batch")
    .description("render many scenes, or a sweep over one, into a folder each and one table")
    .argument("<scenes...>", "scene files, folders of them, or sweep files")
    .option("--out <folder>", "where to write. Jobs that are up to date there are skipped")
    .option("--parameters-only", "write no sound")
    .option("--dry-run", "check and count the jobs, and write nothing")
    .option("--threads <count>", "how many cores to use (default: all)", integerBetween(1, MAX_THREADS))
    .option("--shard <I/N>", "run only the Ith of N equal shares, counted from 1", parseShard)
    .option("--queue <url>", "have workers run the jobs, through this Redis: redis://host:6379")
    .action(async (paths: string[], flags: BatchFlags) => {
      hidePassword("batch", flags.queue);
      const { runBatchCommand } = await import("../actions/batch.ts");
      await runBatchCommand(paths, flags);
    });

  program
    .command("worker")
    .description('run the jobs that "auralize batch --queue" submits, until stopped')
    .requiredOption("--queue <url>", "the Redis to take them from: redis://host:6379")
    .option("--threads <count>", "how many cores to use (default: all)", integerBetween(1, MAX_THREADS))
    .option("--shared <folder>", "write results straight to batches whose --out is within this folder")
    .action(async (flags: WorkerFlags) => {
      hidePassword("worker", flags.queue);
      const { runWorkerCommand } = await import("../actions/batch.ts");
      await runWorkerCommand(flags);
    });

  program
    .command("merge")
    .description("join the tables of a batch's shards")
    .argument("<folders...>", "the folders that the shards wrote")
    .requiredOption("--out <folder>", "where to write the tables")
    .action(async (folders: string[], { out }: { out: string }) => {
      const { runMergeCommand } = await import("../actions/batch.ts");
      await runMergeCommand(folders, out);
    });
}
