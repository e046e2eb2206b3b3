import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { encodeWav } from "../../render/wav/encode.ts";
import { scratchFolder } from "../support/command.ts";
import { noise } from "../support/signals.ts";

export const RATE = 48_000;
export const PERIOD_FRAMES = 8192;

/** The shipped hall on headphones, with one seat and 30 s of noise that repeats, so that any change in it shows. */
export function hallScene(changes: object = {}) {
  const hall = JSON.parse(readFileSync(packagePath("rooms", "symphony-hall.json"), "utf8"));
  const folder = scratchFolder();
  const period = noise(PERIOD_FRAMES, 1);
  const dry = new Float32Array(30 * RATE).map((_, frame) => period[frame % PERIOD_FRAMES]);
  writeFileSync(join(folder, "noise.wav"), encodeWav({ sampleRateHz: RATE, channels: [dry] }));
  writeFileSync(join(folder, "hall.dxf"), readFileSync(packagePath("rooms", hall.model.file)));
  const scene = {
    ...hall,
    model: "hall.dxf",
    sources: [{ ...hall.sources[0], audio: "noise.wav" }],
    receivers: [{ ...hall.receivers[0], ...changes }],
    output: { layout: "binaural" },
  };
  const path = join(folder, "hall.json");
  writeFileSync(path, JSON.stringify(scene));
  return { folder, path, out: join(folder, "out") };
}
