import { basename, join } from "node:path";
import { roundTo } from "../../base/round.ts";
import { shellWord } from "../../base/shell-word.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import type { Manifest } from "../../workflows/listening/manifest.ts";
import { makeStimuli } from "../../workflows/listening/stimuli/make-stimuli.ts";
import { loadTest } from "../../workflows/listening/test-file/load-test.ts";
import { WEBMUSHRA_FOLDER } from "../../workflows/listening/webmushra/export.ts";
import { layoutFromFlag } from "../layout-flag.ts";
import { formatTable, print, printWarnings } from "../printing/print.ts";
import { createProgressBar } from "../printing/progress-bar.ts";

export interface StimuliFlags {
  out: string;
  layout?: string;
  webmushra?: boolean;
}

function formatSummary({ stimuli, seconds, channels, orders, webMushra }: Manifest, folder: string): string {
  const rows = stimuli.map(({ name, file, loudnessLufs, peakDbfs, gainDb }) => [
    name,
    file,
    ...[loudnessLufs, peakDbfs, gainDb].map((value) => value.toFixed(1)),
  ]);
  const lines = [
    formatTable([["stimulus", "file", "LUFS", "peak dBFS", "gain dB"], ...rows], 2),
    "",
    `Each lasts ${roundTo(seconds, 2)} s, on the channels ${channels.map(({ name }) => name).join(", ")}.`,
    `Trials for each listener: ${orders[0].length}.`,
    `Run the test with: auralize listen ${shellWord(folder)}`,
  ];
  if (webMushra) {
    const configs = join(folder, WEBMUSHRA_FOLDER, "configs");
    lines.push(`Or copy ${configs} into webMUSHRA's folder, and add ?config=${basename(webMushra[0])} to its address.`);
  }
  return lines.join("\n");
}

export async function runStimuli(
  path: string,
  { out, layout, webmushra }: StimuliFlags,
  runner: BatchRunner,
): Promise<void> {
  const test = await loadTest(path);
  if (layout !== undefined) test.output.layout = layoutFromFlag(layout, test.place.folder);
  const bar = createProgressBar();
  const { manifest, warnings } = await makeStimuli(test, out, { runner, webmushra, onProgress: bar.show }).finally(
    bar.clear,
  );
  printWarnings(warnings);
  print(formatSummary(manifest, out));
}
