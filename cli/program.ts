import { Command } from "commander";
import { AURALIZE_VERSION } from "../base/version.ts";
import { defineAdviceCommands } from "./commands/advice.ts";
import { defineAnalysisCommands } from "./commands/analysis.ts";
import { defineAudioCommands } from "./commands/audio.ts";
import { defineBatchCommands } from "./commands/batch.ts";
import { defineCalibrationCommands } from "./commands/calibration.ts";
import { defineListeningCommands } from "./commands/listening.ts";
import { defineMaterialCommands } from "./commands/material.ts";
import { definePanningCommands } from "./commands/panning.ts";
import { defineRenderCommands } from "./commands/render.ts";
import { defineReportCommands } from "./commands/report.ts";
import { defineViewCommands } from "./commands/view.ts";

/** Every command with its flags. It throws where it would otherwise exit. */
export function createProgram(): Command {
  const program = new Command("auralize")
    .description("Hear a room before it is built.")
    .version(AURALIZE_VERSION)
    .exitOverride();

  // Each command imports its work only when it runs, which keeps start-up short.
  defineRenderCommands(program);
  defineMaterialCommands(program);
  defineAnalysisCommands(program);
  defineCalibrationCommands(program);
  defineAdviceCommands(program);
  definePanningCommands(program);
  defineAudioCommands(program);
  defineBatchCommands(program);
  defineViewCommands(program);
  defineReportCommands(program);
  defineListeningCommands(program);
  return program;
}
