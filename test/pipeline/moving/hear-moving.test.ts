import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import { decibels } from "../../../acoustics/bands.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { prepareSound } from "../../../pipeline/inputs/prepare-sound.ts";
import { hearMoving } from "../../../pipeline/moving/hear-moving.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import { biquadFilter, lowPassBiquad } from "../../../render/signal/biquad.ts";
import { collectStream, streamOf } from "../../../render/signal/stream.ts";
import { FREE_FIELD, spuriousDb, toneAt } from "../../render/moving/measures.ts";
import { energyOf } from "../../render/synthesis/measures.ts";
import { SMALL_SCENE, snapshot, writeScene } from "../../support/scenes.ts";
import { noise, tone } from "../../support/signals.ts";

const RATE = 8000;
const SPEED = LOSSLESS_AIR.speedMetresPerSecond;
const [VOICE] = SMALL_SCENE.sources;
const [SEAT] = SMALL_SCENE.receivers;

const straight = (from, to, seconds) => [
  { time: 0, position: from },
  { time: seconds, position: to },
];

async function hear(changes, dry, layout, polygons) {
  const { loaded } = writeScene({ ...changes, output: { layout, sampleRate: RATE } }, polygons);
  const [prepared, { output }] = [await prepareScene(loaded), await prepareSound(loaded)];
  const sound = streamOf({ sampleRateHz: RATE, channels: [dry] });
  return (await collectStream(await hearMoving(prepared, { source: 0, receiver: 0 }, sound, output, {}))).channels;
}

const inOpen = (source, receiver, layout = "mono") =>
  hear(
    {
      ...FREE_FIELD.scene,
      sources: [{ ...VOICE, position: [100, 20, 20], ...source }],
      receivers: [{ ...SEAT, position: [110, 20, 20], ...receiver }],
    },
    tone(1000, RATE, RATE),
    layout,
    FREE_FIELD.polygons,
  );

test("a listener who moves away hears 1/r, and f·(1 − v/c)", async () => {
  const [samples] = await inOpen({}, { path: straight([110, 20, 20], [140, 20, 20], 1) });
  const { amplitude, hertz } = toneAt(samples, RATE, 0.5);
  expect(amplitude * 25).toBeCloseTo(1, 2);
  expect(hertz).toBeCloseTo(1000 * (1 - 30 / SPEED), 1);
});

test("a source that comes closer is heard at f/(1 − v/c)", async () => {
  const [samples] = await inOpen({ path: straight([70, 20, 20], [100, 20, 20], 1) }, {});
  expect(toneAt(samples, RATE, 0.6).hertz).toBeCloseTo(1000 / (1 - 30 / SPEED), 1);
});

test("a head that walks and turns past a tone adds nothing to it, and hears it change sides", async () => {
  const path = [
    { time: 0, position: [99, 18, 20], facing: [1, 0, 0] },
    { time: 1, position: [101, 18, 20], facing: [-1, 0.1, 0] },
  ];
  const ears = await inOpen({}, { path }, "binaural");
  for (const samples of ears) expect(await spuriousDb(samples, RATE, 1000, [0.15, 0.95])).toBeLessThan(-60);
  const leftOverRight = (seconds) =>
    toneAt(ears[0], RATE, seconds).amplitude / toneAt(ears[1], RATE, seconds).amplitude;
  expect(leftOverRight(0.1)).toBeGreaterThan(1.3);
  expect(leftOverRight(0.9)).toBeLessThan(1 / 1.3);
});

test("a source's facing aims it", async () => {
  const path = [
    { time: 0.2, position: [100, 20, 20], facing: [1, 0, 0] },
    { time: 0.5, position: [100, 20, 20], facing: [0, 1, 0] },
  ];
  const [samples] = await inOpen({ directivity: "cardioid", path }, {});
  expect(toneAt(samples, RATE, 0.15).amplitude).toBeCloseTo(0.1, 3);
  expect(toneAt(samples, RATE, 0.8).amplitude).toBeCloseTo(0.05, 3);
});

test.each(["binaural", "ortho5"])("a path that stands still is the fixed render, on %s", async (layout) => {
  const { folder, vary } = writeScene({ output: { layout, sampleRate: RATE } });
  // The two ways of delaying differ near Nyquist, so the sound is kept below it.
  const dry = noise(800, 1);
  for (let pass = 0; pass < 2; pass++) biquadFilter(lowPassBiquad(1200, 0.7, RATE))(dry, dry);
  await writeWav(join(folder, "dry.wav"), { sampleRateHz: RATE, channels: [dry] });
  const played = async (name, receiver) => {
    await renderScene(vary({ receivers: [receiver] }), join(folder, name));
    return (await readWav(join(folder, name, "seat", "playback.wav"))).channels;
  };
  const fixed = await played("fixed", SEAT);
  const still = await played("still", { ...SEAT, path: [{ time: 0, position: SEAT.position }] });
  const differences = fixed.map((samples, channel) => samples.map((x, frame) => x - (still[channel][frame] ?? 0)));
  expect(decibels(energyOf(...differences) / energyOf(...fixed))).toBeLessThan(-30);
});

test("a path changes the playback alone, alike from a table, on any threads and from an earlier trace", async () => {
  const { folder, vary } = writeScene({ output: { layout: "mono", sampleRate: RATE } });
  writeFileSync(join(folder, "walk.csv"), "time,x,y,z\n0,4,3,1.5\n0.3,5,2,1.5\n");
  const render = async (name, path, options = {}) => {
    const results = await renderScene(vary({ receivers: [{ ...SEAT, path }] }), join(folder, name), options);
    const { "results.json": _, ...files } = snapshot(join(folder, name));
    return { results, files };
  };
  const fixed = await render("fixed", undefined);
  const listed = await render("listed", straight([4, 3, 1.5], [5, 2, 1.5], 0.3));
  const runner = createTracePool(2);
  const tabled = await render("tabled", "walk.csv", { runner, from: join(folder, "fixed") }).finally(runner.close);
  expect(tabled.files).toEqual(listed.files);
  expect(Object.keys(tabled.results.inputs)).toContain("walk.csv");
  expect(listed.results.pairs).toEqual(fixed.results.pairs);
  expect(Object.keys(fixed.files).filter((file) => fixed.files[file] !== listed.files[file])).toEqual([
    "seat/playback.wav",
  ]);
});
