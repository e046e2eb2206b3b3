import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openWav, readWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { integratedLoudness } from "../../../render/signal/loudness.ts";
import type { Signal } from "../../../render/signal/signal.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import { largestDifference, noise, rootMeanSquare } from "../../support/signals.ts";
import { lacks } from "../../support/tools.ts";
import type { Check } from "../check.ts";

export async function run(dataFolder: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const expected of JSON.parse(readFileSync(join(dataFolder, "wav", "expected.json"), "utf8"))) {
    checks.push(await checkUnitImpulse(join(dataFolder, "wav"), expected));
  }
  if (["ffmpeg", "ffprobe", "sox"].some((tool) => lacks(tool, "the comparisons with ffmpeg and SoX"))) return checks;
  for (const layout of LAYOUTS) checks.push(await checkOtherReaders(layout));
  for (const name of ["castanets_dry.wav", "singing.wav", "xmas.wav"]) {
    checks.push(await checkLoudness(name, join(dataFolder, "dry", name)));
  }
  const surround = join(scratchFolder(), "surround.wav");
  const channels = [0.1, 0.1, 0.05, 0.9, 0.3, 0.2].map((amplitude, seed) => noise(144_000, seed, amplitude));
  await writeWav(surround, { sampleRateHz: 48_000, channels }, { channelMask: 0x3f });
  return [...checks, await checkLoudness("5.1 noise", surround, [1, 1, 1, 0, 1.41, 1.41])];
}

async function checkUnitImpulse(folder: string, expected: ExpectedWav): Promise<Check> {
  const cwd = scratchFolder();
  const path = join(folder, expected.file);
  await writeWav(join(cwd, "unit.wav"), { sampleRateHz: expected.rate, channels: [Float32Array.of(1)] });
  const { status, stderr } = await auralize(["convolve", path, "unit.wav", "out.wav"], { cwd });
  const check = {
    name: `${expected.file} through a unit impulse`,
    required: "same shape; RMS and samples within 1e-6",
  };
  if (status !== 0) return { ...check, found: stderr.trim(), passed: false };

  const [input, { sampleRateHz, channels }] = [await readWav(path), await readWav(join(cwd, "out.wav"))];
  const error = Math.max(
    largestDifference(channels.map(rootMeanSquare), expected.rmsPerChannel),
    ...channels.map((samples, channel) => largestDifference(samples, input.channels[channel])),
  );
  const found = `${channels.length} × ${channels[0].length} at ${sampleRateHz} Hz; ${error.toExponential(1)}`;
  const hasShape = sampleRateHz === expected.rate && channels[0].length === expected.frames;
  return { ...check, found, passed: hasShape && error < 1e-6 };
}

interface ExpectedWav {
  file: string;
  rate: number;
  frames: number;
  rmsPerChannel: number[];
}

/** `probed` is what ffprobe should call the layout. */
const LAYOUTS = [
  { channelCount: 1, channelMask: undefined, probed: /^(unknown|mono)$/ },
  { channelCount: 2, channelMask: undefined, probed: /^(unknown|stereo)$/ },
  { channelCount: 2, channelMask: 3, probed: /^stereo$/ },
  { channelCount: 5, channelMask: 0, probed: /^unknown$/ },
  { channelCount: 6, channelMask: 0x3f, probed: /^5\.1$/ },
  { channelCount: 12, channelMask: 0x2d63f, probed: /^7\.1\.4$|FL\+FR\+FC\+LFE\+BL\+BR\+SL\+SR\+TFL\+TFR\+TBL\+TBR/ },
  { channelCount: 36, channelMask: 0, probed: /^unknown$/ },
];

async function checkOtherReaders({ channelCount, channelMask, probed }: (typeof LAYOUTS)[number]): Promise<Check> {
  const path = join(scratchFolder(), "ours.wav");
  const signal = {
    sampleRateHz: 48_000,
    channels: Array.from({ length: channelCount }, (_, seed) => noise(1001, seed)),
  };
  const layouts = new Set<string>();
  let error = 0;
  for (const format of ["float32", "int24", "int16"] as const) {
    await writeWav(path, signal, { format, channelMask });
    const samples = interleave(await readWav(path));
    const [stream] = JSON.parse(outputOf("ffprobe", ["-of", "json", "-show_streams", path]).toString()).streams;
    layouts.add(stream.channels === channelCount ? (stream.channel_layout ?? "unknown") : "wrong count");
    const bySox = outputOf("sox", [path, "-t", "f32", "-"]);
    const byFfmpeg = outputOf("ffmpeg", ["-i", path, "-f", "f32le", "-"]);
    for (const bytes of [bySox, byFfmpeg]) {
      error = Math.max(error, largestDifference(new Float32Array(Uint8Array.from(bytes).buffer), samples));
    }
  }
  return {
    name: `ffprobe, ffmpeg and sox read ${channelCount} channels, mask ${channelMask?.toString(16) ?? "none"}`,
    found: `${[...layouts].join(", ").slice(0, 24)}; ${error.toExponential(1)}`,
    required: "the layout; samples within 1e-6",
    passed: [...layouts].every((layout) => probed.test(layout)) && error < 1e-6,
  };
}

async function checkLoudness(name: string, path: string, weights?: number[]): Promise<Check> {
  const filter = "ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-";
  const printed = outputOf("ffmpeg", ["-i", path, "-af", filter, "-f", "null", "-"]).toString();
  const theirs = Number(printed.trim().split("=").at(-1));
  const ours = Number(await integratedLoudness(await openWav(path), weights));
  return {
    name: `loudness of ${name}`,
    found: `${ours.toFixed(2)} LUFS`,
    required: `ebur128's ${theirs.toFixed(2)} ± 0.1`,
    passed: Math.abs(ours - theirs) <= 0.1,
  };
}

function interleave({ channels }: Signal) {
  return Array.from(channels[0]).flatMap((_, frame) => channels.map((samples) => samples[frame]));
}

function outputOf(tool: string, args: string[]) {
  const { status, stdout, stderr } = spawnSync(tool, args, { stdio: ["ignore", "pipe", "pipe"] });
  if (status !== 0) throw new Error(`${tool} ${args.join(" ")} failed:\n${stderr}`);
  return stdout;
}
