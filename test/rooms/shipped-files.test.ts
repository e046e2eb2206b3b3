import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { peakOf } from "../../render/signal/signal.ts";
import { decodeWav } from "../../render/wav/decode.ts";
import { MODELS, makeMusicFile } from "../../rooms/scripts/shipped-files.ts";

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

describe("the music", () => {
  const music = decodeWav(readFileSync(packagePath("rooms", "music.wav")), "music.wav");

  test("is what its script plays, to a rounding step", () => {
    const [made] = decodeWav(makeMusicFile(), "made").channels;
    expect(made.length).toBe(music.channels[0].length);
    expect(peakOf([made.map((sample, index) => sample - music.channels[0][index])]), STALE).toBeLessThanOrEqual(
      2 ** -15,
    );
  });

  test("is 20 s of unclipped mono, with a rest for the room to ring in and no cut at either end", () => {
    const peakBetween = (from: number, to: number) => peakOf([music.channels[0].subarray(from * 48_000, to * 48_000)]);
    expect([music.sampleRateHz, ...music.channels.map((samples) => samples.length)]).toEqual([48_000, 960_000]);
    expect(peakBetween(0, 20)).toBeCloseTo(10 ** (-3 / 20), 3);
    expect([peakBetween(0, 0.04), peakBetween(6, 7.5), peakBetween(19.8, 20)]).toEqual([0, 0, 0]);
  });
});
