import { InputError } from "../../base/input-error.ts";
import { shellWord } from "../../base/shell-word.ts";
import { writeWav } from "../../pipeline/audio/write-wav.ts";
import { protectInputs } from "../../pipeline/files/protect-inputs.ts";
import { amplitudeOfDecibels } from "../../render/signal/signal.ts";
import { exponentialSweep } from "../../render/signal/sweep.ts";
import { type AnalyseFileOptions, analyseFile } from "../../workflows/analysis/analyse-file.ts";
import { addToMeasuredTable } from "../../workflows/analysis/measured-table.ts";
import { formatAnalysis } from "../printing/analysis.ts";
import { print, printJson, printNote, printWarnings } from "../printing/print.ts";

export interface AnalyzeFlags extends AnalyseFileOptions {
  table?: string;
  source?: string;
  receiver?: string;
  json?: boolean;
}

export async function runAnalyze(path: string, flags: AnalyzeFlags): Promise<void> {
  const { table, source = "mean", receiver } = flags;
  if (table === undefined ? (flags.source ?? receiver) !== undefined : receiver === undefined) {
    throw new InputError("--table and --receiver go together, with --source if the scene has several. Give both.");
  }
  const inputs = [path, flags.sweep, flags.freeField].filter((input) => input !== undefined);
  for (const output of [table, flags.saveResponse]) if (output !== undefined) await protectInputs(output, inputs);

  const analysis = await analyseFile(path, flags);
  if (table !== undefined && receiver !== undefined) {
    await addToMeasuredTable(table, { source, receiver }, analysis.parameters);
  }
  printWarnings(analysis.warnings);
  if (flags.json) printJson(analysis);
  else print(formatAnalysis(analysis));
  for (const output of [table, flags.saveResponse]) if (output !== undefined) printNote(`Wrote ${output}`);
}

export interface SweepFlags {
  seconds: number;
  silence: number;
  from: number;
  to?: number;
  level: number;
  rate: number;
}

export async function writeSweep(path: string, { seconds, silence, from, to, level, rate }: SweepFlags): Promise<void> {
  const toHz = to ?? Math.min(20_000, Math.floor(0.48 * rate));
  if (toHz < 2 * from || toHz > rate / 2) {
    throw new InputError(`--to must be from ${2 * from} Hz, an octave over --from, to ${rate / 2} Hz, half of --rate.`);
  }
  const amplitude = amplitudeOfDecibels(level);
  const samples = exponentialSweep({
    seconds,
    fromHz: from,
    toHz,
    silenceSeconds: silence,
    amplitude,
    sampleRateHz: rate,
  });
  await writeWav(path, { sampleRateHz: rate, channels: [samples] }, { format: "int24" });
  print(
    `Wrote ${path}: ${from} to ${toHz} Hz in ${seconds} s, then ${silence} s of silence.\n` +
      `Record it in the room, quietly at first, to its very end. Then run: auralize analyze RECORDING --sweep ${shellWord(path)}`,
  );
}
