import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { shellWord } from "../../base/shell-word.ts";
import { MAX_THREADS } from "../../scene/limits.ts";
import type { StatsOptions } from "../actions/stats.ts";
import type { StimuliFlags } from "../actions/stimuli.ts";
import { integerBetween } from "../options.ts";
import { print, printNote } from "../printing/print.ts";

export function defineListeningCommands(program: Command): void {
  program
    .command("stimuli")
    .description("make the level-matched sounds of a listening test")
    .argument("<test>", "the test file")
    .requiredOption("--out <folder>", "where to write the stimuli, and later the answers")
    .option("--layout <layout>", "binaural, ortho5, stereo, 5.1, 7.1.4, or a layout file")
    .option("--webmushra", "also export the test for webMUSHRA")
    .option("--threads <count>", "how many to trace on (default: one for each core)", integerBetween(1, MAX_THREADS))
    .action(async (path: string, flags: StimuliFlags & { threads?: number }) => {
      const { createTracePool } = await import("../../pipeline/threads/trace-pool.ts");
      const pool = createTracePool(flags.threads ?? availableParallelism());
      try {
        const { runStimuli } = await import("../actions/stimuli.ts");
        await runStimuli(path, flags, pool);
      } finally {
        await pool.close();
      }
    });

  program
    .command("listen")
    .description("serve the page on which listeners take a test")
    .argument("<folder>", "a folder made by stimuli")
    .option("--port <number>", "the port (default: always the same one for a folder)", integerBetween(0, 65_535))
    .option("--host <address>", "the address to listen on; 0.0.0.0 lets other machines in (default: 127.0.0.1)")
    .action(async (folder: string, flags: { port?: number; host?: string }) => {
      const { serveTest } = await import("../../workflows/listening/serve-test.ts");
      const { url } = await serveTest(folder, { ...flags, report: printNote });
      print(url);
      printNote(
        `Open that address to take the test. Ctrl+C stops it. For the results: auralize stats ${shellWord(folder)}`,
      );
    });

  program
    .command("stats")
    .description("analyse ratings or ABX answers: means, analysis of variance, Tukey's test")
    .argument("<ratings.csv>", "a table, long or wide; a result file of webMUSHRA; or a test's folder")
    .option("--json", "print JSON in place of tables")
    .option("--html <file>", "also write a report with plots")
    .action(async (path: string, options: StatsOptions) => {
      const { runStats } = await import("../actions/stats.ts");
      await runStats(path, options);
    });
}
