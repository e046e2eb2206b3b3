import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import { ROOM_USES } from "../../acoustics/findings/uses.ts";
import { LENGTH_UNITS, UP_AXES } from "../../geometry/units.ts";
import { MAX_SEED, MAX_THREADS } from "../../scene/limits.ts";
import type { ModelFlags } from "../../workflows/setup/inspect-model.ts";
import type { InitFlags } from "../../workflows/setup/propose-scene.ts";
import type { RenderFlags } from "../actions/render.ts";
import { integerBetween } from "../options.ts";
import { print, printJson, printWarnings } from "../printing/print.ts";

/** CAD programs write their axes in capitals. */
function inAnyCase(option: Option): Option {
  const choose = option.parseArg;
  return option.argParser((text, previous) => choose?.(text.toLowerCase(), previous));
}

function withModelOptions(command: Command): Command {
  return command
    .addOption(inAnyCase(new Option("--units <unit>", "the unit that the model was drawn in").choices(LENGTH_UNITS)))
    .addOption(inAnyCase(new Option("--up <axis>", "the model's upward axis").choices(UP_AXES)))
    .option("--space <space>", "one room of the model: a name, number or GlobalId that check lists, or a point x,y,z")
    .option("--ignore <glob>", "surfaces or objects to leave out; may be repeated", (glob, earlier: string[] = []) => [
      ...earlier,
      glob,
    ]);
}

export function defineRenderCommands(program: Command): void {
  withModelOptions(program.command("init"))
    .description("write a scene beside a model, ready to render")
    .argument("<model>", "a DXF, DWG, OBJ, STL, PLY, glTF, GLB, DAE, FBX, 3DS, 3DM or IFC file")
    .addOption(inAnyCase(new Option("--use <use>", "what the room is for").choices(ROOM_USES)))
    .action(async (path: string, flags: InitFlags) => {
      const { formatNextSteps, initScene } = await import("../../workflows/setup/init-scene.ts");
      const written = await initScene(path, flags);
      printWarnings(written.warnings);
      print(formatNextSteps(written));
    });

  withModelOptions(program.command("check"))
    .description("report the size, spaces, surfaces, leaks and faults of a model or a scene")
    .argument("<model>", "a model, or a scene (.json)")
    .option("--json", "print JSON")
    .action(async (path: string, flags: ModelFlags & { json?: boolean }) => {
      const { checkFile, formatCheck } = await import("../actions/check.ts");
      const report = await checkFile(path, flags);
      printWarnings(report.warnings);
      if (flags.json) printJson(report);
      else print(formatCheck(report));
    });

  program
    .command("render")
    .description("trace a scene, and write its parameters, impulse responses and sound")
    .argument("<scene>", "the scene file")
    .option("--option <name>", "render one of the scene's options")
    .option("--out <folder>", "where to write the result (default: out/ and the scene's name)")
    .option(
      "--layout <layout>",
      "ortho5, mono, stereo, 5.1, 7.1.4, ambisonic1 to ambisonic5, binaural, or a layout file",
    )
    .option("--headphones", "also write headphones.wav, whatever the layout")
    .option("--from <folder>", "use the sound fields of an earlier result, and do not trace")
    .option("--threads <count>", "how many to work on (default: one for each core)", integerBetween(1, MAX_THREADS))
    .option("--seed <number>", "the same seed gives the same bytes", integerBetween(0, MAX_SEED))
    .option("--json", "print results.json in place of the table")
    .action(async (path: string, flags: RenderFlags & { threads?: number }) => {
      // The workers start while the rest is still being loaded.
      const { createTracePool } = await import("../../pipeline/threads/trace-pool.ts");
      const pool = createTracePool(flags.threads ?? availableParallelism());
      try {
        const { runRenderCommand } = await import("../actions/render.ts");
        await runRenderCommand(path, flags, pool);
      } finally {
        await pool.close();
      }
    });
}
