import { type Command, Option } from "commander";
import { MICROPHONE_CHANNELS } from "../../acoustics/recorded/microphones.ts";
import type { AnalyseFileOptions } from "../../workflows/analysis/analyse-file.ts";
import { integerBetween } from "../options.ts";
import { print, printJson, printWarnings } from "../printing/print.ts";

export function defineAnalysisCommands(program: Command): void {
  program
    .command("analyze")
    .description("measure the ISO 3382 parameters and STI of an impulse response")
    .argument("<ir.wav>", "the impulse response")
    .addOption(
      new Option("--microphone <kind>", "what made the recording (default: binaural for two channels, else omni)")
        .choices(Object.keys(MICROPHONE_CHANNELS))
        .conflicts("channel"),
    )
    .option("--channel <number>", "take this channel alone, counted from 1", integerBetween(1, 65535))
    .option("--free-field <file>", "the same source's response at 10 m in free field, which G and LJ need")
    .option("--no-noise-compensation", "integrate the whole file, noise and all, to compare with tools that do")
    .option("--json", "print JSON")
    .action(async (path: string, options: AnalyseFileOptions & { json?: boolean }) => {
      const [{ analyseFile }, { formatAnalysis }] = await Promise.all([
        import("../../workflows/analysis/analyse-file.ts"),
        import("../printing/analysis.ts"),
      ]);
      const analysis = await analyseFile(path, options);
      printWarnings(analysis.warnings);
      if (options.json) printJson(analysis);
      else print(formatAnalysis(analysis));
    });
}
