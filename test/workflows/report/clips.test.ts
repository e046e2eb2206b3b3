import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { integratedLoudness } from "../../../render/signal/loudness.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { decodeWav } from "../../../render/wav/decode.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { gatherReport } from "../../../workflows/report/gather-report.ts";
import { writeScene } from "../../support/scenes.ts";
import { largestDifference, noise, rootMeanSquare } from "../../support/signals.ts";
import { rendered, TWO_SEATS } from "./results.ts";

const RATE_HZ = 16_000;
const decode = (url = "") => decodeWav(Buffer.from(url.split(",")[1], "base64"), "clip");

it("plays what headphones.wav plays, from where the recording starts, under one gain", async () => {
  const { folder, loaded, out } = writeScene({
    receivers: TWO_SEATS,
    output: { sampleRate: RATE_HZ, headphones: true },
  });
  const recording = new Float32Array(9 * RATE_HZ);
  recording.set(noise(7 * RATE_HZ, 1).with(0, 0.5), 2 * RATE_HZ);
  writeFileSync(join(folder, "dry.wav"), encodeWav({ sampleRateHz: RATE_HZ, channels: [recording] }));
  await renderScene(loaded, out);
  const { clips } = await gatherReport([out]);
  const heard = (clips?.seats ?? []).map(({ url }) => decode(url));
  expect(clips?.seats.map(({ receiver }) => receiver)).toEqual(["far", "near"]);
  expect(peakOf(heard.flatMap(({ channels }) => channels))).toBeCloseTo(10 ** (-1 / 20), 3);

  const [start, count] = [2 * RATE_HZ - 0.005 * RATE_HZ, 5 * RATE_HZ];
  const files = await Promise.all(TWO_SEATS.map(({ name }) => readWav(join(out, name, "headphones.wav"))));
  const wanted = files.flatMap(({ channels }) => channels.map((ear) => ear.subarray(start, start + count)));
  const ears = heard.flatMap(({ channels }) => channels.map((ear) => ear.subarray(0, count)));
  const gain = rootMeanSquare(ears[0]) / rootMeanSquare(wanted[0]);
  for (const [index, ear] of ears.entries()) {
    // Three steps of 16 bits.
    expect(
      largestDifference(
        ear,
        wanted[index].map((sample) => gain * sample),
      ),
    ).toBeLessThan(1e-4);
  }
  expect(peakOf([heard[0].channels[0].subarray(7 * RATE_HZ)])).toBe(0);
  expect(await integratedLoudness(decode(clips?.dry), [2])).toBeCloseTo((await integratedLoudness(heard[0])) ?? 0, 1);
});

it.each([
  [undefined, "music"],
  ["classroom", "speech"],
] as const)("with no recording and the use %s, plays the sample %s", async (use, sound) => {
  const { out } = await rendered({ use, sources: [{ name: "voice", position: [2, 1.5, 1.5] }] });
  const { clips } = await gatherReport([out]);
  expect(clips?.sampleSounds).toEqual([sound]);
  expect(rootMeanSquare(decode(clips?.seats[0].url).channels[1])).toBeGreaterThan(0.01);
});
