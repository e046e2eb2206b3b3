import { type Command, Option } from "commander";
import { AMBISONIC_CONVENTIONS, MICROPHONE_CHANNELS } from "../../acoustics/recorded/microphones.ts";
import type { AnalyzeFlags, SweepFlags } from "../actions/analysis.ts";
import { integerBetween, numberBetween } from "../options.ts";

export function defineAnalysisCommands(program: Command): void {
  program
    .command("sweep")
    .description("write a sine sweep to play in a room, for analyze --sweep")
    .argument("<out.wav>", "the file to write")
    .option("--seconds <s>", "its length; twice as long is 3 dB further over the noise", numberBetween(1, 120), 15)
    .option("--silence <s>", "after it, longer than the room reverberates", numberBetween(0, 60), 5)
    .option("--from <Hz>", "the lowest frequency", numberBetween(5, 10_000), 30)
    .option("--to <Hz>", "the highest frequency (default: 20000, or what the rate allows)", numberBetween(10, 96_000))
    .option("--level <dB>", "its peak, against full scale", numberBetween(-60, 0), -6)
    .option("--rate <Hz>", "the sample rate", integerBetween(8000, 192_000), 48_000)
    .action(async (path: string, flags: SweepFlags) =>
      (await import("../actions/analysis.ts")).writeSweep(path, flags),
    );

  program
    .command("analyze")
    .description("measure the ISO 3382 parameters and STI of an impulse response, or of a recorded sweep")
    .argument("<ir.wav>", "the impulse response or recording: WAV, AIFF, FLAC, MP3, Ogg or SOFA")
    .option("--sweep <stimulus>", "the sweep that was played, which is taken out of the recording first")
    .addOption(
      new Option("--microphone <kind>", "what made the recording (default: binaural for two channels, else omni)")
        .choices(Object.keys(MICROPHONE_CHANNELS))
        .conflicts("channel"),
    )
    .addOption(
      new Option("--convention <name>", "of an ambisonic recording (default: found from the file)")
        .choices(Object.keys(AMBISONIC_CONVENTIONS))
        .conflicts("channel"),
    )
    .option("--channel <number>", "take this channel alone, counted from 1", integerBetween(1, 65535))
    .option("--measurement <number>", "of a SOFA file, counted from 1 (default: 1)", integerBetween(1, 1e9))
    .option("--free-field <file>", "the same source's response at 10 m in free field, which G and LJ need")
    .option("--as-is", "take all of the file for one response, whatever it seems to hold")
    .option("--no-noise-compensation", "integrate the whole file, noise and all, to compare with tools that do")
    .option("--save-response <out.wav>", "write the response that was analysed")
    .option("--table <measured.csv>", "add the figures to this table, for calibrate")
    .option("--receiver <name>", "the scene's name for the microphone's place, for --table")
    .option("--source <name>", "the scene's name for the source, for --table (default: mean)")
    .option("--json", "print JSON")
    .action(async (path: string, flags: AnalyzeFlags) =>
      (await import("../actions/analysis.ts")).runAnalyze(path, flags),
    );
}
