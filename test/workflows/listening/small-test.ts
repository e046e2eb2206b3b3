import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../../base/random.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { makeStimuli } from "../../../workflows/listening/stimuli/make-stimuli.ts";
import { loadTest } from "../../../workflows/listening/test-file/load-test.ts";
import { scratchFolder } from "../../support/command.ts";

export const SAMPLE_RATE_HZ = 16_000;

const BOX = `v 0 0 0\nv 8 0 0\nv 8 5 0\nv 0 5 0\nv 0 0 3\nv 8 0 3\nv 8 5 3\nv 0 5 3
usemtl walls\nf 1 2 3 4\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;

function scene(absorption: number) {
  return {
    model: { file: "box.obj", units: "m", up: "z" },
    materials: { "*": { absorption } },
    air: false,
    sources: [{ name: "stage", position: [1, 2.5, 1.5], audio: "noise.wav" }],
    receivers: [
      { name: "near", position: [3, 2.5, 1.5] },
      { name: "far", position: [5, 2.5, 1.5], facing: [0, 1, 0] },
    ],
    tracing: { rays: 200, specularOrder: 1, maxSeconds: 0.3 },
    waves: false,
  };
}

/** Writes a test over three quick rooms, `dead`, `dry` and `live`, and gives its path. `endless` is spare. */
export function writeSmallTest(settings: object = {}) {
  const folder = scratchFolder();
  const write = (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content);
  const random = seededRandom(1);
  const wav = (sample: (frame: number) => number) =>
    encodeWav({
      sampleRateHz: SAMPLE_RATE_HZ,
      channels: [Float32Array.from({ length: 0.6 * SAMPLE_RATE_HZ }, (_, frame) => sample(frame))],
    });
  write("box.obj", BOX);
  write(
    "noise.wav",
    wav(() => 0.2 * (random() - 0.5)),
  );
  write(
    "click.wav",
    wav((frame) => Number(frame === 4000)),
  );
  write(
    "silence.wav",
    wav(() => 0),
  );
  for (const [name, absorption] of Object.entries({ dead: 1, dry: 0.6, live: 0.3 })) {
    write(`${name}.json`, JSON.stringify(scene(absorption)));
  }
  const tracing = { rays: 50, specularOrder: 0, maxSeconds: 1.5 };
  write("endless.json", JSON.stringify({ ...scene(0), tracing }));
  const test = {
    scenes: ["dead.json", "dry.json", "live.json"],
    attributes: ["clarity"],
    output: { layout: "stereo", sampleRate: SAMPLE_RATE_HZ },
    seconds: 0.8,
    fade: { out: 0.1 },
    ...settings,
  };
  write("test.json", JSON.stringify(test));
  return join(folder, "test.json");
}

export async function makeSmallTest(settings: object = {}, options = {}, folder = join(scratchFolder(), "out")) {
  const made = await makeStimuli(await loadTest(writeSmallTest(settings)), folder, options);
  return { ...made, folder };
}

/** The cells of ratings.csv, without its header. */
export function ratingRows(folder: string) {
  const [, ...lines] = readFileSync(join(folder, "ratings.csv"), "utf8").trim().split("\n");
  return lines.map((line) => line.split(","));
}
