import { basename, extname, join } from "node:path";
import { distinctFileNames } from "../../pipeline/files/safe-names.ts";
import { readSeatMap } from "../../pipeline/formats/read-result.ts";
import { RESULTS_FORMAT } from "../../pipeline/formats/results.ts";
import { loadScene } from "../../pipeline/inputs/load-scene.ts";
import { renderScene } from "../../pipeline/run/render-scene.ts";
import type { LoadedScene } from "../../scene/check-scene.ts";
import { applyOption, findOption } from "../../scene/options.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import { layoutFromFlag } from "../layout-flag.ts";
import { print, printJson, printWarnings } from "../printing/print.ts";
import { createProgressBar } from "../printing/progress-bar.ts";
import { formatSummary } from "../printing/render-summary.ts";

export interface RenderFlags {
  option?: string;
  out?: string;
  layout?: string;
  headphones?: boolean;
  from?: string;
  seed?: number;
  json?: boolean;
}

export async function runRenderCommand(path: string, flags: RenderFlags, runner: BatchRunner): Promise<void> {
  const whole = await loadScene(path);
  const option = flags.option === undefined ? undefined : findOption(whole, flags.option);
  const loaded = withFlags(option === undefined ? whole : applyOption(whole, option), flags);
  const stem = basename(path, extname(path));
  const folder = flags.out ?? join("out", option === undefined ? stem : distinctFileNames([`${stem}_${option}`])[0]);
  const bar = createProgressBar();
  bar.show(0, "Reading the model");
  const results = await renderScene(loaded, folder, { runner, from: flags.from, onProgress: bar.show }).finally(
    bar.clear,
  );
  printWarnings(results.warnings);
  if (flags.json) printJson(RESULTS_FORMAT.encode(results));
  else print(formatSummary(results, await readSeatMap(folder, results), folder));
}

function withFlags(loaded: LoadedScene, { layout, headphones, seed }: RenderFlags): LoadedScene {
  const scene = structuredClone(loaded.scene);
  if (layout !== undefined) scene.output.layout = layoutFromFlag(layout, loaded.folder);
  if (headphones) scene.output.headphones = true;
  if (seed !== undefined) scene.tracing.seed = seed;
  return { ...loaded, scene };
}
