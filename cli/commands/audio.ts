import { type Command, Option } from "commander";
import { EFFECTS, type Effect, type EffectDescription, type Setting } from "../../render/effects/effect.ts";
import { integerBetween, numberBetween } from "../options.ts";
import { printNote } from "../printing/print.ts";

export function defineAudioCommands(program: Command): void {
  program
    .command("convolve")
    .description("convolve a recording with an impulse response, at full length and with no gain")
    .argument("<dry.wav>", "the recording")
    .argument("<ir.wav>", "the impulse response")
    .argument("<out.wav>", "the float32 file to write, at the response's sample rate")
    .action(async (dryPath: string, responsePath: string, outPath: string) => {
      const { convolveFiles } = await import("../../pipeline/audio/process-files.ts");
      printNotes(await convolveFiles(dryPath, responsePath, outPath));
    });

  const fx = program.command("fx").description("apply an effect to a recording");
  for (const [name, description] of Object.entries(EFFECTS)) defineEffect(fx, name, description);
}

function defineEffect(fx: Command, name: string, { help, settings }: EffectDescription): void {
  const command = fx
    .command(name)
    .description(help)
    .argument("<in.wav>", "the recording")
    .argument("<out.wav>", "the float32 file to write, which is not normalised")
    .action(async (inPath: string, outPath: string, given: Record<string, number>) => {
      const { applyEffectsToFile } = await import("../../pipeline/audio/process-files.ts");
      printNotes(await applyEffectsToFile(inPath, [{ effect: name, ...given } as Effect], outPath));
    });
  for (const [key, setting] of Object.entries(settings)) command.addOption(optionFor(key, setting));
}

function optionFor(key: string, setting: Setting): Option {
  const { help, min, max, unit = "number" } = setting;
  return new Option(`--${key} <${unit}>`, `${help}; ${min} to ${max}`)
    .argParser((setting.isWhole ? integerBetween : numberBetween)(min, max))
    .default(setting.default)
    .makeOptionMandatory(setting.isRequired ?? false);
}

function printNotes(notes: readonly string[]): void {
  for (const note of notes) printNote(`note: ${note}`);
}
