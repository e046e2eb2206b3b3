import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convolve } from "../../../render/signal/convolve.ts";
import { exponentialSweep } from "../../../render/signal/sweep.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { analyseFile } from "../../../workflows/analysis/analyse-file.ts";
import { addToMeasuredTable } from "../../../workflows/analysis/measured-table.ts";
import { readTargets } from "../../../workflows/design/calibration/targets.ts";
import { gaussianNoise, noisyDecay } from "../../acoustics/synthetic.ts";
import { scratchFolder } from "../../support/command.ts";

const RATE = 12_000;
const decay = (seconds: number, seed = 1) => noisyDecay(0.5, { seconds, sampleRateHz: RATE, seed });
const hiss = (seconds: number, seed = 9) => gaussianNoise(seconds * RATE, seed);

/** The sum of sounds, each with its start in seconds and its level in dB. */
function mix(seconds: number, ...parts: [Float32Array, number, number][]) {
  const sum = new Float32Array(seconds * RATE);
  for (const [samples, start, db] of parts) {
    for (const [at, sample] of samples.entries()) sum[Math.round(start * RATE) + at] += sample * 10 ** (db / 20);
  }
  return sum;
}

function fileOf(channels: Float32Array[], name = "sound.wav") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, encodeWav({ sampleRateHz: RATE, channels }));
  return path;
}

const analyse = (channels: Float32Array[], options = {}) => analyseFile(fileOf(channels), options);
const room = decay(1);
const { singleNumbers: truth, onsetSeconds } = await analyse([room]);

function expectRoom({ singleNumbers }) {
  expect(Math.abs(singleNumbers.T30 / truth.T30 - 1)).toBeLessThan(0.05);
  expect(Math.abs(singleNumbers.C80 - truth.C80)).toBeLessThan(0.3);
}

const fadedHiss = hiss(3).map((sample, at) => sample * Math.min(1, 3 - at / RATE));

test.each<[string, Float32Array[], RegExp]>([
  [
    "padding",
    [mix(6, [room, 0.1, 0], [hiss(3), 0, -50], [hiss(6, 8), 0, -75])],
    /from (2\.9\d|3\.00) s on it is padding/,
  ],
  ["padding after a fade", [mix(6, [room, 0.1, 0], [fadedHiss, 0, -50], [hiss(6, 8), 0, -75])], /padding/],
  ["padding soon after the decay", [mix(3, [room, 0, 0], [hiss(0.75), 0, -50], [hiss(3, 8), 0, -75])], /padding/],
  ["distortion", [mix(2, [room, 0.1, -15], [room, 0.6, 0], [hiss(2), 0, -70])], /distortion ahead/],
  ["three bangs", [mix(3, [room, 0.1, -2], [room, 0.8, -1], [room, 2.2, 0], [hiss(3), 0, -70])], /3 separate sounds/],
  ["a loopback", [mix(2, [room, 0.03, 0]), mix(2, [Float32Array.of(9), 0, 0])], /channel 2 is a bare click/],
  ["a loopback first", [mix(2, [Float32Array.of(9), 0, 0]), mix(2, [room, 0, 0])], /Only channel 2 was used/],
  ["two microphones", [mix(2, [room, 0, 0]), mix(2, [decay(1, 2), 0.02, 0])], /20 ms apart/],
])("the room is found beside %s", async (_, channels, warning) => {
  const analysis = await analyse(channels);
  expectRoom(analysis);
  expect(analysis.warnings[0]).toMatch(warning);
});

test("a plain response, with or without noise or a late start, is left as it is", async () => {
  for (const [seed, noiseDb] of [-55, -70, -300].entries()) {
    const channels = [mix(3, [decay(2, seed), 0.3 * seed, 0], [hiss(3), 0, noiseDb])];
    expect(await analyse(channels)).toEqual({ ...(await analyse(channels, { asIs: true })), warnings: [] });
  }
});

test("an echo is kept, and noise that is switched off is warned of", async () => {
  expect((await analyse([mix(2, [room, 0, 0], [room, 0.5, -15])])).warnings[0]).toMatch(/taken for an echo/);
  expect((await analyse([mix(3, [hiss(2), 0, 0], [room, 2, 0])])).warnings[0]).toMatch(/goes on before it decays/);
});

describe("a sweep", async () => {
  // It stops where its second harmonic would alias.
  const settings = { seconds: 2, fromHz: 100, toHz: 2950, silenceSeconds: 1, amplitude: 0.5, sampleRateHz: RATE };
  const stimulus = exponentialSweep(settings);
  const distorted = stimulus.map((sample) => sample + 0.3 * sample ** 2);
  const heard = await convolve({ sampleRateHz: RATE, channels: [distorted] }, { sampleRateHz: RATE, channels: [room] });
  const recording = mix(5, [heard.channels[0], 0.25, -40], [hiss(5), 0, -70]);

  test("is refused without its stimulus, or with another", async () => {
    await expect(analyse([recording])).rejects.toThrow("--sweep");
    const other = fileOf([exponentialSweep({ ...settings, seconds: 1 })]);
    await expect(analyse([recording], { sweep: other })).rejects.toThrow("the very file that was played");
    const cut = recording.subarray(0, 2.7 * RATE);
    await expect(analyse([cut], { sweep: fileOf([stimulus]) })).rejects.toThrow("Record until the room is silent");
  });

  test.each([0, 0.6])(
    "gives the room through a distorting loudspeaker, with the first %f s not recorded",
    async (missed) => {
      const analysis = await analyse([recording.subarray(missed * RATE)], { sweep: fileOf([stimulus]) });
      expectRoom(analysis);
      expect(analysis.onsetSeconds).toBeCloseTo(onsetSeconds + 0.25 - missed, 3);
      expect(analysis.reasons.T30?.[63]).toMatch(/does not cover/);
    },
  );
});

describe("an ambisonic response", () => {
  // A direct sound from the front, and a diffuse field.
  const diffuse = (seed: number) => decay(1, seed).map((sample) => sample / Math.sqrt(3));
  const click = mix(1, [Float32Array.of(20), 0, 0]);
  const withClick = (samples: Float32Array) => samples.map((sample, at) => sample + click[at]);
  const [w, y, z, x] = [withClick(room), diffuse(2), diffuse(3), withClick(diffuse(4))];
  const times = (gain: number, ...channels: Float32Array[]) =>
    channels.map((each) => each.map((sample) => gain * sample));
  const fuma = [...times(Math.SQRT1_2, w), x, y, z];

  test.each<[Float32Array[], string, RegExp[]]>([
    [fuma, "a.wav", [/read as FuMa/]],
    [fuma, "a.amb", []],
    [[w, ...times(Math.sqrt(3), y, z, x)], "a.wav", [/read as N3D/]],
  ])("has the same LF in every convention: %#", async (channels, name, warnings) => {
    const ambix = await analyse([w, y, z, x], { microphone: "ambisonic" });
    const other = await analyseFile(fileOf(channels, name), { microphone: "ambisonic" });
    expect(other.singleNumbers.LF).toBeCloseTo(ambix.singleNumbers.LF, 4);
    expect([ambix.warnings, other.warnings]).toEqual([[], warnings.map((warning) => expect.stringMatching(warning))]);
  });
});

test("figures go into a table that calibrate reads, once for each pair", async () => {
  const path = join(scratchFolder(), "measured.csv");
  const { parameters } = await analyse([room]);
  for (const receiver of ["a", "b", "a"]) await addToMeasuredTable(path, { source: "s", receiver }, parameters);
  const { targets, warnings } = readTargets(readFileSync(path), path, { sources: ["s"], receivers: ["a", "b"] });
  const found = targets.filter(({ parameter, band }) => parameter === "T30" && band === 4);
  expect([warnings, found.map(({ value }) => value)]).toEqual([
    [],
    Array(2).fill(expect.closeTo(parameters.T30[1000], 3)),
  ]);
  writeFileSync(path, `Measured in May\n${readFileSync(path)}`);
  await expect(addToMeasuredTable(path, { source: "s", receiver: "c" }, parameters)).rejects.toThrow("would lose");
});

test("a recorder's offset is taken off", async () => {
  const analysis = await analyse([mix(1, [room, 0, 0], [hiss(1), 0, -70]).map((sample) => sample + 0.5)]);
  expectRoom(analysis);
  expect(analysis.warnings.join()).not.toContain("goes on");
});

test.each<[string, Float32Array[], RegExp]>([
  ["a clipped bang", [room.map((sample) => Math.max(-0.5, Math.min(0.5, 30 * sample)))], /clipped/],
  ["a response that is cut short", [room.subarray(0, 0.15 * RATE)], /STI may be far off/],
  ["one microphone on two channels", [room, room], /two channels are the same/],
])("%s is warned of", async (_, channels, warning) => {
  expect((await analyse(channels)).warnings.join()).toMatch(warning);
});
