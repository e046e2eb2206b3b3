import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../../../base/statistics.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { convolve } from "../../../render/signal/convolve.ts";
import { scratchFolder } from "../../support/command.ts";
import { noise } from "../../support/signals.ts";
import { measureCommand, type Row, seconds, spread } from "../measure.ts";

const RATE = 48_000;
const RUNS = 7;
const HALL: Record<"sources" | "receivers", { name: string; position: number[] }[]> = JSON.parse(
  readFileSync(packagePath("rooms", "symphony-hall.json"), "utf8"),
);

const recording = (durationSeconds: number, sampleRateHz = RATE) => ({
  sampleRateHz,
  channels: [noise(durationSeconds * sampleRateHz, 0)],
});

const responses = (channelCount: number) => ({
  sampleRateHz: RATE,
  channels: Array.from({ length: channelCount }, (_, channel) => noise(3 * RATE, 1 + channel, 0.001)),
});

export async function* run(): AsyncIterable<Row> {
  yield await besideScipy();
  yield await ambisonicsFromSavedField();
  yield* memoryAgainstLength();
}

/** Both work from arrays to arrays on one thread, after one run to warm up. SciPy gets the faster of two calls. */
async function besideScipy(): Promise<Row> {
  const [dry, response] = [recording(20), responses(5)];
  await convolve(dry, response);
  const ours: number[] = [];
  for (let run = 0; run < RUNS; run++) ours.push(1000 * (await seconds(() => convolve(dry, response))));
  const row = { work: "20 s through five 3 s responses", ours: spread(ours, "ms") };

  const python = process.env.AURALIZE_BENCH_PYTHON;
  if (!python) return { ...row, baseline: "SciPy left out: set AURALIZE_BENCH_PYTHON" };
  const peer = spawnSync(python, ["-c", OACONVOLVE], { encoding: "utf8" });
  if (peer.status !== 0) throw new Error(`${python} could not time SciPy:\n${peer.error ?? peer.stderr}`);
  const { version, milliseconds } = JSON.parse(peer.stdout);
  return {
    ...row,
    baseline: `SciPy ${version} oaconvolve, float32: ${spread(milliseconds, "ms")}`,
    ratio: `${spread([median(milliseconds) / median(ours)], "×")} as fast`,
  };
}

const OACONVOLVE = `
import json, statistics, timeit
import numpy, scipy, scipy.signal
random = numpy.random.default_rng(0)
dry = random.random(20 * ${RATE}, dtype=numpy.float32) - 0.5
responses = random.random((5, 3 * ${RATE}), dtype=numpy.float32) - 0.5
together = lambda: scipy.signal.oaconvolve(dry[None, :], responses, axes=1)
apart = lambda: [scipy.signal.oaconvolve(dry, response) for response in responses]
assert together().dtype == numpy.float32
times = [timeit.repeat(call, number=1, repeat=${RUNS} + 1)[1:] for call in (together, apart)]
best = min(times, key=statistics.median)
print(json.dumps({"version": scipy.__version__, "milliseconds": [1000 * time for time in best]}))
`;

/** A scene beside a recording, which plays it in a hall that is still ringing when its responses end, at 3 s. */
function sceneFor(dryPath: string) {
  const scene = {
    model: { file: packagePath("rooms", "symphony-hall.dxf") },
    materials: { "*": { absorption: 0.1, scattering: 0.3 } },
    sources: HALL.sources.slice(0, 1).map(({ name, position }) => ({ name, position, audio: dryPath })),
    receivers: HALL.receivers.slice(0, 1),
    tracing: { rays: 10_000, maxSeconds: 3 },
  };
  writeFileSync(`${dryPath}.json`, JSON.stringify(scene));
  return `${dryPath}.json`;
}

async function ambisonicsFromSavedField(): Promise<Row> {
  const folder = scratchFolder();
  const [dry, traced, out] = ["dry.wav", "traced", "out"].map((name) => join(folder, name));
  await writeWav(dry, recording(20));
  const scene = sceneFor(dry);
  measureCommand(["render", scene, "--out", traced]);
  const runs = [1, 2, 3].map(() => {
    return measureCommand(["render", scene, "--from", traced, "--layout", "ambisonic5", "--out", out]);
  });
  const times = runs.map((run) => run.seconds);
  const sizes = runs.map((run) => run.megabytes);
  return {
    work: "render from a saved field: 20 s, 36 channels, 3 s",
    ours: `${spread(times, "s")}, ${spread(sizes, "MB")}`,
    baseline: "target: under 5 s",
  };
}

/** The recordings are at 44.1 kHz, so that the resampler is part of what is measured. */
async function* memoryAgainstLength(): AsyncIterable<Row> {
  const folder = scratchFolder();
  const [short, long, response, out] = ["short", "long", "response", "out"].map((name) => join(folder, `${name}.wav`));
  await writeWav(short, recording(60, 44_100), { format: "int16" });
  await writeWav(long, recording(600, 44_100), { format: "int16" });
  await writeWav(response, responses(5));
  const commands = {
    render: (dry: string) => ["render", sceneFor(dry), "--out", join(folder, "result")],
    convolve: (dry: string) => ["convolve", dry, response, out],
    "fx stereo-pan": (dry: string) => ["fx", "stereo-pan", dry, out, "--rotate", "50", "--lowpass", "2000"],
  };
  for (const [name, argumentsFor] of Object.entries(commands)) {
    const [forShort, forLong] = [short, long].map((dry) => measureCommand(argumentsFor(dry)).megabytes);
    yield {
      work: `${name}: peak memory for ten minutes`,
      ours: spread([forLong], "MB"),
      baseline: `one minute: ${spread([forShort], "MB")}`,
      ratio: spread([forLong / forShort], "×"),
    };
  }
}
