import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";

/** Takes each real export that is a room from its file to sound, with the two commands and no options. */
export async function run(dataFolder: string): Promise<Check[]> {
  const models: { file: string; inside?: number[] }[] = JSON.parse(
    readFileSync(join(dataFolder, "models", "expected.json"), "utf8"),
  );
  const checks: Check[] = [];
  for (const { file } of models.filter((model) => model.inside)) {
    checks.push(await initAndRender(file, join(dataFolder, "models", file)));
  }
  const cram = join(dataFolder, "models", "sketchup-cram.dxf");
  checks.push(await initAndRender("sketchup-cram.dxf with singing.wav", cram, join(dataFolder, "dry", "singing.wav")));
  return checks;
}

async function initAndRender(name: string, modelPath: string, audio?: string): Promise<Check> {
  const cwd = scratchFolder();
  const { base, name: stem } = parse(modelPath);
  const required = "every receiver hears it, unclipped";
  const failure = (stderr: string) => ({
    name,
    found: stderr.trim().split("\n").at(-1) ?? "",
    required,
    passed: false,
  });
  copyFileSync(modelPath, join(cwd, base));

  const init = await auralize(["init", base], { cwd });
  if (init.status !== 0) return failure(init.stderr);
  if (audio) {
    const scene = JSON.parse(readFileSync(join(cwd, `${stem}.json`), "utf8"));
    scene.sources[0].audio = audio;
    writeFileSync(join(cwd, `${stem}.json`), JSON.stringify(scene));
  }
  const render = await auralize(["render", `${stem}.json`, "--out", "out"], { cwd });
  if (render.status !== 0) return failure(render.stderr);

  const { room, pairs, receivers } = await readResults(join(cwd, "out"));
  const peaks = [];
  for (const { files } of receivers)
    peaks.push(peakOf((await readWav(join(cwd, "out", files.playback ?? ""))).channels));
  const decaySeconds = pairs[0].singleNumbers.T30;
  return {
    name,
    found: `${room.volume?.toFixed(0)} m³, T30 ${decaySeconds?.toFixed(2)} s, leaks ${(100 * room.leakFraction).toFixed(1)} %`,
    required,
    passed: peaks.every((peak) => peak > 0.01 && peak < 1) && pairs.every((pair) => pair.singleNumbers.G !== null),
  };
}
