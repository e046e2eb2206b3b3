import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { loadOutput } from "../../../pipeline/inputs/load-output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { fieldOf } from "../../render/synthesis/fields.ts";
import { crossPower, earDifferences } from "../../render/synthesis/measures.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";

const RATE = 48_000;
const OCTAVES_HZ = [125, 250, 500, 1000, 2000, 4000];

export async function run(dataFolder: string): Promise<Check[]> {
  const names = readdirSync(join(dataFolder, "hrtf")).filter((name) => name.endsWith(".sofa"));
  const checks = [await checkFromTheLeft("the built-in head")];
  const builtIn = await diffuseCoherence();
  for (const name of names.sort()) {
    const path = join(dataFolder, "hrtf", name);
    const measured = await diffuseCoherence(path);
    checks.push(await checkFromTheLeft(name, path), {
      name: `${name}: late coherence, 125 to 4000 Hz`,
      found: measured.map((value) => value.toFixed(2)).join(" "),
      required: `the built-in head's ${builtIn.map((value) => value.toFixed(2)).join(" ")} ± 0.2`,
      passed: measured.every((value, band) => Math.abs(value - builtIn[band]) <= 0.2),
    });
  }
  return checks;
}

async function checkFromTheLeft(name: string, hrtf?: string): Promise<Check> {
  const cwd = scratchFolder();
  const scene = {
    model: { file: packagePath("rooms", "anechoic.dxf") },
    materials: { "*": { absorption: 1 } },
    sources: [{ name: "source", position: [4, 1, 3] }],
    receivers: [{ name: "listener", position: [4, -1, 3], facing: [1, 0, 0] }],
    output: { layout: "binaural", hrtf },
  };
  writeFileSync(join(cwd, "scene.json"), JSON.stringify(scene));
  const { status, stderr } = await auralize(["render", "scene.json", "--out", "out"], { cwd });
  const check = { name: `${name}: a source at the left`, required: "0.5–0.95 ms earlier, at least 6 dB louder" };
  if (status !== 0) return { ...check, found: stderr.trim(), passed: false };
  const { channels } = await readWav(join(cwd, "out", "listener", "source.ir.wav"));
  const { milliseconds, db } = earDifferences(channels, RATE);
  const found = `${milliseconds.toFixed(2)} ms, ${db.toFixed(1)} dB`;
  return { ...check, found, passed: milliseconds >= 0.5 && milliseconds <= 0.95 && db >= 6 };
}

async function diffuseCoherence(hrtf?: string): Promise<number[]> {
  const field = fieldOf([], { seconds: 4, power: () => 1 });
  const output = await loadOutput({ layout: "binaural", hrtf });
  const [left, right] = (await synthesiseResponses(field, output, { facing: [1, 0, 0], seed: 1 })).channels;
  const pairs = [
    [left, right],
    [left, left],
    [right, right],
  ];
  const powers = await Promise.all(pairs.map(([a, b]) => crossPower(a, b, RATE)));
  return OCTAVES_HZ.map((hertz) => {
    const [both, leftAlone, rightAlone] = powers.map((power) => power(hertz / Math.SQRT2, hertz * Math.SQRT2));
    return both / Math.sqrt(leftAlone * rightAlone);
  });
}
