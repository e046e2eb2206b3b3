import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { InputError } from "../../base/input-error.ts";
import { MAX_THREADS } from "../../scene/limits.ts";
import { integerBetween, repeated } from "../options.ts";
import { print, printJson, printWarnings } from "../printing/print.ts";
import { createProgressBar } from "../printing/progress-bar.ts";

interface CalibrateFlags {
  out: string;
  vary?: string[];
  toTarget?: boolean;
  threads?: number;
  json?: boolean;
}

export function defineCalibrationCommands(program: Command): void {
  program
    .command("calibrate")
    .description("fit a scene's absorption to measured parameters, or to a design target")
    .argument("<scene>", "the scene file")
    .argument("[measured.csv]", "rows of source,receiver,parameter,band_hz,value")
    .requiredOption("--out <scene>", "where to write the fitted scene")
    .option(
      "--vary <surface>",
      "change only the surfaces of this name or glob; may be repeated (default: all)",
      repeated,
    )
    .option("--to-target", "fit to the limits of the scene's own target, in place of a table")
    .option("--threads <count>", "how many to trace on (default: one for each core)", integerBetween(1, MAX_THREADS))
    .option("--json", "print JSON")
    .action(runCalibrate);
}

async function runCalibrate(scenePath: string, tablePath: string | undefined, flags: CalibrateFlags): Promise<void> {
  if ((tablePath === undefined) !== Boolean(flags.toTarget)) {
    throw new InputError("calibrate needs one thing to fit to: either a table of figures, or --to-target.");
  }
  const [{ createTracePool }, { calibrate }, { formatCalibration }] = await Promise.all([
    import("../../pipeline/threads/trace-pool.ts"),
    import("../../workflows/design/calibration/calibrate.ts"),
    import("../printing/calibration.ts"),
  ]);
  const runner = createTracePool(flags.threads ?? availableParallelism());
  const progress = createProgressBar();
  const options = { vary: flags.vary, runner, onProgress: progress.show };
  const calibration = await calibrate(scenePath, tablePath, flags.out, options).finally(() => {
    progress.clear();
    return runner.close();
  });
  printWarnings(calibration.warnings);
  if (flags.json) printJson(calibration);
  else print(`${formatCalibration(calibration)}\n\nWrote ${flags.out}.`);
}
