import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { loadOutput } from "../../../pipeline/inputs/load-output.ts";
import { FRONT } from "../../../render/layouts/listener-frame.ts";
import { type Band, measureHead, octave } from "../../render/binaural/head-measures.ts";
import { earDifferences } from "../../render/synthesis/measures.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";

const RATE = 48_000;
const TREBLE: Band = [2000, 8000];
/** The built-in head was shaped with this one in view. All others are a test that it has not seen. */
const DESIGN_HEAD = "MIT_KEMAR_normal_pinna.sofa";

type Figures = Awaited<ReturnType<typeof measureHead>>;

const COMPARISONS: { name: string; within: number; of(head: Figures): number[] }[] = [
  {
    name: "from ahead, 250 to 8000 Hz, dB",
    within: 2,
    of: (head) => [250, 500, 1000, 2000, 4000, 8000].map((hertz) => head.levelDb(FRONT, octave(hertz))),
  },
  {
    name: "delay below 1 kHz at 30°, 60° and 90°, ms",
    within: 0.1,
    of: (head) => [30, 60, 90].map((degrees) => head.delayMilliseconds(degrees, [100, 1000])),
  },
  {
    name: "diffuse coherence, 125 to 4000 Hz",
    within: 0.1,
    of: (head) => [125, 250, 500, 1000, 2000, 4000].map((hertz) => head.coherence(octave(hertz))),
  },
];

const listed = (values: number[]) => values.map((value) => value.toFixed(2)).join(" ");

export async function run(dataFolder: string): Promise<Check[]> {
  const names = readdirSync(join(dataFolder, "hrtf")).filter((name) => name.endsWith(".sofa"));
  const builtIn = await figuresOf();
  const checks = [await checkFromTheLeft("the built-in head"), checkShadow("the built-in head", builtIn)];
  const measured: Figures[] = [];
  for (const name of names.sort()) {
    const path = join(dataFolder, "hrtf", name);
    const figures = await figuresOf(path);
    measured.push(figures);
    checks.push(await checkFromTheLeft(name, path), checkShadow(name, figures));
  }
  const unseen = measured.filter((_, index) => names[index] !== DESIGN_HEAD);
  return [...checks, ...compare(builtIn, unseen, "the unseen heads"), ...compare(builtIn, measured, "all heads")];
}

async function figuresOf(hrtf?: string): Promise<Figures> {
  const output = await loadOutput({ layout: "binaural", hrtf });
  if (output.kind !== "binaural") throw new Error("The binaural layout has no head.");
  return measureHead(output.head, RATE);
}

function compare(builtIn: Figures, others: Figures[], title: string): Check[] {
  return COMPARISONS.map(({ name, within, of }) => {
    const [found, rows] = [of(builtIn), others.map(of)];
    const means = found.map((_, column) => rows.reduce((sum, row) => sum + row[column], 0) / rows.length);
    return {
      name: `the built-in head and ${title}: ${name}`,
      found: listed(found),
      required: `${listed(means)} ± ${within}`,
      passed: found.every((value, column) => Math.abs(value - means[column]) <= within),
    };
  });
}

function checkShadow(name: string, head: Figures): Check {
  const [near, oblique, side] = [15, 30, 90].map((degrees) => head.betweenEarsDb(degrees, TREBLE));
  return {
    name: `${name}: between the ears at 15°, 30° and 90°, 2 to 8 kHz, dB`,
    found: listed([near, oblique, side]),
    required: "rising, to at least 10",
    passed: near < oblique && oblique < side && side >= 10,
  };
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
