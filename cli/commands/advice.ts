import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { shellWord } from "../../base/shell-word.ts";
import { MAX_THREADS } from "../../scene/limits.ts";
import { integerBetween, repeated } from "../options.ts";
import { print, printJson, printNote, printWarnings } from "../printing/print.ts";
import { createProgressBar } from "../printing/progress-bar.ts";

interface AdviseFlags {
  vary?: string[];
  use?: string[];
  margin?: boolean;
  save?: boolean;
  threads?: number;
  json?: boolean;
}

export function defineAdviceCommands(program: Command): void {
  program
    .command("advise")
    .description("rank the surfaces that matter, and propose treatments that would meet the scene's target")
    .argument("<scene>", "the scene file")
    .option("--vary <surface>", "treat only the surfaces of this name or glob; may be repeated", repeated)
    .option("--use <material>", "use only this material, built in or the project's own; may be repeated", repeated)
    .option("--margin", "bring the whole range within each limit, and not only the prediction")
    .option("--save", "add the treatments to the scene file as options")
    .option("--threads <count>", "how many to trace on (default: one for each core)", integerBetween(1, MAX_THREADS))
    .option("--json", "print JSON")
    .action(runAdvise);
}

async function runAdvise(scenePath: string, flags: AdviseFlags): Promise<void> {
  const [{ loadScene }, { createTracePool }, { advise }, { saveTreatments }, { formatAdvice }] = await Promise.all([
    import("../../pipeline/inputs/load-scene.ts"),
    import("../../pipeline/threads/trace-pool.ts"),
    import("../../workflows/design/advice/advise.ts"),
    import("../../workflows/design/advice/option.ts"),
    import("../printing/advice.ts"),
  ]);
  const loaded = await loadScene(scenePath);
  const runner = createTracePool(flags.threads ?? availableParallelism());
  const progress = createProgressBar();
  const options = { vary: flags.vary, use: flags.use, margin: flags.margin, runner, onProgress: progress.show };
  const advice = await advise(loaded, options).finally(() => {
    progress.clear();
    return runner.close();
  });
  printWarnings(advice.warnings);
  if (flags.json) printJson(advice);
  else print(formatAdvice(advice));
  const names = advice.treatments.map(({ name }) => name);
  if (names.length === 0) return;
  if (flags.save) {
    await saveTreatments(scenePath, advice.treatments);
    printNote(`Saved ${names.join(", ")}. Hear one with: auralize render ${shellWord(scenePath)} --option ${names[0]}`);
  } else if (!flags.json) print("Add --save to keep what is proposed among the scene's options.");
}
