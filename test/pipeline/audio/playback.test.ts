import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { type PlaybackJob, renderPlayback, speakerFileName } from "../../../pipeline/audio/playback.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { openRecording } from "../../../pipeline/audio/recording.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { collectStream } from "../../../render/signal/stream.ts";
import { scratchFolder } from "../../support/command.ts";
import { snapshot } from "../../support/scenes.ts";
import { directConvolution, largestDifference, noise, pulses, tone } from "../../support/signals.ts";

const RATE = 48_000;
const inputs = scratchFolder();
const [violin, cello] = [noise(40_000, 1), noise(9000, 2)];
const pathOf = (name: string) => join(inputs, `${name}.wav`);

beforeAll(async () => {
  await writeWav(pathOf("violin"), { sampleRateHz: RATE, channels: [violin] });
  await writeWav(pathOf("cello"), { sampleRateHz: RATE, channels: [cello] });
  await writeWav(pathOf("cancelling"), { sampleRateHz: RATE, channels: [cello, cello.map((sample) => -sample)] });
  await writeWav(pathOf("stereo"), { sampleRateHz: 44_100, channels: [tone(500, 44_100, 4410), pulses(4410, {})] });
});

const responseOf = (receiver: number, source: number, channel: number) =>
  pulses(20_000 + source, { [100 * channel + source]: 3 / (1 + receiver), 19999: -0.3 * channel });

function jobIn(out: string, recordings: PlaybackJob["recordings"]): PlaybackJob {
  const receivers = ["near", "far"].map((name, receiver) => ({
    folder: join(out, name),
    responses: (source: number) => [0, 1, 2].map((channel) => responseOf(receiver, source, channel)),
  }));
  const channelNames = ["left", "right", "centre"];
  return { sampleRateHz: RATE, channelNames, channelMask: 7, speakerFiles: true, recordings, receivers };
}

test("two threads write the bytes of one, and a worker's fault is told as any other", async () => {
  const paths = [0, 1].map((receiver) => pathOf(`response-${receiver}`));
  for (const [receiver, path] of paths.entries()) {
    await writeWav(path, {
      sampleRateHz: RATE,
      channels: [0, 1, 2].map((channel) => responseOf(receiver, 0, channel)),
    });
  }
  const runner = createTracePool(2);
  onTestFinished(runner.close);
  const play = async (options: object, responsePaths = paths) => {
    const out = scratchFolder();
    const job = jobIn(out, [{ path: pathOf("violin"), delaySeconds: 3 }]);
    const receivers = job.receivers.map((receiver, index) => ({ ...receiver, responsePaths: [responsePaths[index]] }));
    await renderPlayback({ ...job, receivers }, options);
    return snapshot(out);
  };
  expect(await play({ runner })).toEqual(await play({}));
  await expect(play({ runner }, [pathOf("gone"), pathOf("gone")])).rejects.toThrow(InputError);
});

test("every file is the sum of dry ∗ response under one gain, which leaves a decibel of headroom", async () => {
  const out = scratchFolder();
  const recordings = [{ path: pathOf("violin") }, undefined, { path: pathOf("cello"), gainDb: -20, delaySeconds: 1 }];
  const progress: number[] = [];
  const { gainDb, notes } = await renderPlayback(jobIn(out, recordings), { onProgress: (x) => progress.push(x) });
  const lateCello = Float32Array.from([...pulses(RATE, {}), ...cello], (sample) => sample / 10);

  const peaks: number[] = [];
  for (const [receiver, name] of ["near", "far"].entries()) {
    const playback = await readWav(join(out, name, "playback.wav"));
    expect(playback).toMatchObject({ sampleRateHz: RATE, channelMask: 7 });
    expect(readdirSync(join(out, name))).toEqual(["playback.wav", "speakers"]);
    for (const [channel, file] of ["1-left.wav", "2-right.wav", "3-centre.wav"].entries()) {
      const first = directConvolution(violin, responseOf(receiver, 0, channel));
      const second = directConvolution(lateCello, responseOf(receiver, 2, channel));
      const expected = second.map((sample, frame) => (sample + (first[frame] ?? 0)) * 10 ** (Number(gainDb) / 20));
      expect(largestDifference(playback.channels[channel], expected)).toBeLessThan(1e-6);
      const speaker = await readWav(join(out, name, "speakers", file));
      expect(largestDifference(speaker.channels[0], playback.channels[channel])).toBe(0);
    }
    peaks.push(20 * Math.log10(peakOf(playback.channels)));
  }
  expect(peaks[0]).toBeCloseTo(-1.005, 2);
  expect(peaks[1]).toBeLessThan(-5);
  expect(notes).toEqual([]);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
});

test("two runs at once give the same bytes", async () => {
  const outs = [scratchFolder(), scratchFolder()];
  await Promise.all(outs.map((out) => renderPlayback(jobIn(out, [{ path: pathOf("violin") }]))));
  const [first, second] = outs.map((out) => readFileSync(join(out, "far", "playback.wav")));
  expect(first.equals(second)).toBe(true);
});

test("a silent source gives silence at 0 dB, and says so", async () => {
  const out = scratchFolder();
  const { gainDb, notes } = await renderPlayback(jobIn(out, [{ path: pathOf("cancelling") }]));
  expect(gainDb).toBe(0);
  expect(notes.join()).toContain("the source is silent");
  expect(peakOf((await readWav(join(out, "near", "playback.wav"))).channels)).toBe(0);
});

test("without a recording nothing is written", async () => {
  const out = scratchFolder();
  expect(await renderPlayback(jobIn(out, [undefined]))).toEqual({ gainDb: undefined, notes: [] });
  expect(readdirSync(out)).toEqual([]);
});

test("a run that is stopped leaves no drafts", async () => {
  const out = scratchFolder();
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: (done: number) => done > 0.3 && controller.abort() };
  await expect(renderPlayback(jobIn(out, [{ path: pathOf("violin") }]), options)).rejects.toThrow(/abort/);
  expect(readdirSync(join(out, "near"))).toEqual([]);
});

test("a recording goes through its effects, and is then mixed to mono at the output's rate, with a note", async () => {
  const effects = [{ effect: "pitch", ratio: 2 }] as const;
  const { stream, notes } = await openRecording({ path: pathOf("stereo"), name: "duo.wav", effects }, RATE);
  const { channels } = await collectStream(stream);
  const expected = tone(1000, RATE, 2400, 0.5);
  expect(largestDifference(channels[0].subarray(200, -200), expected.subarray(200, -200))).toBeLessThan(2e-5);
  expect(notes).toEqual(["duo.wav: a source is one point, so the sound was mixed from stereo to mono."]);
});

test("a recording slowed without end is refused before any work", async () => {
  const effects = new Array(4).fill({ effect: "pitch", ratio: 1 / 64 });
  await expect(openRecording({ path: pathOf("cello"), effects }, RATE)).rejects.toThrow("length limit of 48");
});

test("a loudspeaker's name cannot lead out of its folder", () => {
  const names = ["front", "../../x", "M+030", "左 前", "?", "a".repeat(300)].map((name) => speakerFileName(0, name));
  expect(names).toEqual(["1-front.wav", "1-x.wav", "1-M+030.wav", "1-左-前.wav", "1.wav", `1-${"a".repeat(58)}.wav`]);
});
