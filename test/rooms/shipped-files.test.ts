import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decibels } from "../../acoustics/bands.ts";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { fastFftSize, realFft } from "../../render/signal/fft.ts";
import { peakOf, type Signal } from "../../render/signal/signal.ts";
import { decodeWav } from "../../render/wav/decode.ts";
import { MODELS, SOUNDS } from "../../rooms/scripts/shipped-files.ts";

const STALE = "Remake it with: npx tsx rooms/scripts/main.ts";

describe("the models", () => {
  test.each(Object.keys(MODELS))("%s is what its script draws", (fileName) => {
    const committed = readFileSync(packagePath("rooms", fileName), "utf8").replaceAll("\r\n", "\n");
    expect(MODELS[fileName]() === committed, STALE).toBe(true);
  });

  const volumeOf = async (fileName: string) =>
    closedShellVolume((await loadModel(packagePath("rooms", fileName))).room);

  test("the hall is watertight, and within 5 % of the published 18,750 m³", async () => {
    // A hall's volume is taken down to its floor, so the blocks that stand for the stalls' seats count as air.
    const seatBlocks = 2 * (4.6 + 4.4) * (13.4 + 20.1) * 0.5;
    expect(Math.abs((Number(await volumeOf("symphony-hall.dxf")) + seatBlocks) / 18_750 - 1)).toBeLessThan(0.05);
  });

  test("the tunnel holds its section times its length", async () => {
    const arch = 14 * 0.5 * 4.75 ** 2 * Math.sin(Math.PI / 14);
    expect(await volumeOf("tunnel.dxf")).toBeCloseTo(100 * (arch + 9.5 * 2 + 7.2 * 0.25), 1);
  });

  test("the anechoic room holds its box less 148 wedges", async () => {
    expect(await volumeOf("anechoic.dxf")).toBeCloseTo(8.8 * 7.6 * 6.4 - (148 * 1.2 * 1.2 * 0.8) / 2, 2);
  });
});

describe("the sounds", () => {
  const read = (fileName: string) => decodeWav(readFileSync(packagePath("rooms", fileName)), fileName);
  const peakBetween = ({ channels, sampleRateHz }: Signal, from: number, to: number) =>
    peakOf([channels[0].subarray(from * sampleRateHz, to * sampleRateHz)]);

  // The speech is left out, as it depends on the version of eSpeak NG.
  test.each(["music.wav", "clap.wav"])("%s is what its script plays, to a rounding step", (fileName) => {
    const [[made], [shipped]] = [decodeWav(SOUNDS[fileName](), "made").channels, read(fileName).channels];
    expect(made.length).toBe(shipped.length);
    expect(peakOf([made.map((sample, index) => sample - shipped[index])]), STALE).toBeLessThanOrEqual(2 ** -15);
  });

  test.each(Object.keys(SOUNDS))("%s is unclipped mono that ends in silence", (fileName) => {
    const { channels } = read(fileName);
    expect(channels.length).toBe(1);
    expect(peakOf(channels)).toBeCloseTo(10 ** (-3 / 20), 3);
    expect(peakOf([channels[0].subarray(-4000)])).toBe(0);
  });

  test("the music is 20 s long, with a rest for the room to ring in", () => {
    const music = read("music.wav");
    expect([music.sampleRateHz, music.channels[0].length]).toEqual([48_000, 960_000]);
    expect([peakBetween(music, 0, 0.04), peakBetween(music, 6, 7.5)]).toEqual([0, 0]);
  });

  test("the music has an ensemble's share of its energy in the treble octaves", async () => {
    const [samples] = read("music.wav").channels;
    const fft = await realFft(fastFftSize(samples.length));
    const spectrum = fft.forward(samples);
    const indexOf = (hertz: number) => 2 * Math.round((hertz * fft.size) / 48_000);
    const energy = (from: number, to: number) =>
      spectrum.subarray(indexOf(from), indexOf(to)).reduce((sum, value) => sum + value * value, 0);
    const shareDb = (hertz: number) => decibels(energy(hertz / Math.SQRT2, hertz * Math.SQRT2) / energy(0, 24_000));
    expect(Math.abs(shareDb(4000) + 15)).toBeLessThan(1);
    expect(Math.abs(shareDb(8000) + 27)).toBeLessThan(1);
  });

  test("the speech pauses where a report's clip stops, and the clap is over in 40 ms", () => {
    expect(peakBetween(read("speech.wav"), 5.1, 5.45)).toBe(0);
    expect(peakBetween(read("clap.wav"), 0.09, 1)).toBeLessThan(0.001);
  });
});
