import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readWav } from "../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../pipeline/audio/write-wav.ts";
import { loadOutput } from "../../pipeline/inputs/load-output.ts";
import { scratchFolder } from "../support/command.ts";
import { runInThisProcess } from "../support/in-process.ts";
import { largestDifference, noise, rootMeanSquare } from "../support/signals.ts";

const cwd = scratchFolder();
const run = (line: string) => runInThisProcess(line.split(" "), { cwd });
const speakers = [-10, 10, 10, -10].map((x, index) => ({ position: [x, index < 2 ? 10 : -10, 0] }));
writeFileSync(join(cwd, "square.json"), JSON.stringify({ speakers }));

test.each([
  ["--layout stereo --direction -30,0", [0, 1]],
  ["--layout square.json --panner dbap --position -20,1,0 --hull blend", [0.5794, 0.2566, 0.2493, 0.505]],
])("gains %s", async (options, expected) => {
  const { stdout } = await run(`gains ${options} --json`);
  expect(largestDifference(JSON.parse(stdout).gains, expected)).toBeLessThan(1e-4);
});

test("pan moves a sound from one loudspeaker to another, and will not overwrite its input", async () => {
  const dry = noise(16_000, 1);
  await writeWav(join(cwd, "dry.wav"), { sampleRateHz: 16_000, channels: [dry] });
  writeFileSync(join(cwd, "path.csv"), "time_s,azimuth\n0.2,110\n0.8,-30\n");
  expect((await run("pan dry.wav moved.wav --layout 5.1 --path path.csv")).status).toBe(0);
  const { channels, channelMask } = await readWav(join(cwd, "moved.wav"));
  expect(channelMask).toBe(0x3f);
  expect(largestDifference(channels[4].subarray(0, 3000), dry.subarray(0, 3000))).toBe(0);
  expect(largestDifference(channels[1].subarray(13_000), dry.subarray(13_000))).toBe(0);
  const refusal = await run("pan dry.wav dry.wav --direction 0,0");
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining("overwrite") });
});

test("rig-test plays each loudspeaker in turn, and passes over LFE", async () => {
  const { stdout } = await run("rig-test rig.wav --layout 5.1 --rate 8000");
  expect(stdout).toMatch(/5 +left-surround +4\.5 s +110° +0°/);
  const { channels } = await readWav(join(cwd, "rig.wav"));
  const sounding = [0, 1, 2, 3, 4].map((turn) =>
    [...channels.keys()].filter((channel) =>
      rootMeanSquare(channels[channel].subarray(turn * 12_000, (turn + 1) * 12_000)),
    ),
  );
  expect(sounding).toEqual([[0], [1], [2], [4], [5]]);
});

test.each([
  ["gains --direction 0,0 --blur 1", "--blur works only with --panner dbap"],
  ["rig-test refused.wav --layout ambisonic1", "are not loudspeakers"],
])("%s exits with 2", async (line, cause) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  expect(existsSync(join(cwd, "refused.wav"))).toBe(false);
});

test("a layout is found by its name in any case, or beside the scene", async () => {
  expect((await loadOutput({ layout: "Ambisonic2" })).channelNames).toHaveLength(9);
  const { files } = await loadOutput({ layout: "square.json" }, cwd);
  expect(files).toEqual([{ path: join(cwd, "square.json"), sha256: expect.stringMatching(/^[0-9a-f]{64}$/) }]);
  await expect(loadOutput({ layout: "steroe" })).rejects.toThrow('Did you mean "stereo"?');
  await expect(loadOutput({ layout: "gone.json" }, cwd)).rejects.toThrow("no such file");
});
