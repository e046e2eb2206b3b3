import { readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyEffectsToFile, convolveFiles } from "../../../pipeline/audio/process-files.ts";
import { openWav, readWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { wavEnvelope } from "../../../render/wav/write-header.ts";
import { scratchFolder } from "../../support/command.ts";
import { runInThisProcess } from "../../support/in-process.ts";
import { directConvolution, largestDifference, noise } from "../../support/signals.ts";

const at48k = (...channels: Float32Array[]) => ({ sampleRateHz: 48_000, channels });

test.each(["float32", "int24", "int16"] as const)(
  "streaming %s writes the bytes of encoding it whole",
  async (format) => {
    const path = join(scratchFolder(), "a.wav");
    const signal = at48k(noise(50_001, 1), noise(50_001, 2), noise(50_001, 3));
    await writeWav(path, signal, { format });
    expect(readFileSync(path).equals(encodeWav(signal, { format }))).toBe(true);
    expect(largestDifference((await readWav(path)).channels[2], signal.channels[2])).toBeLessThanOrEqual(2 ** -16);
  },
);

test("a file over 4 GB opens as a stream, and is refused whole", async () => {
  const path = join(scratchFolder(), "long.wav");
  const shape = { sampleRateHz: 48_000, channelCount: 36, frameCount: 2 ** 25 };
  const { header } = wavEnvelope(shape);
  writeFileSync(path, header);
  // The rest is a hole, which takes no room.
  truncateSync(path, header.length + 36 * 2 ** 27);
  expect(await openWav(path)).toMatchObject(shape);
  await expect(readWav(path)).rejects.toThrow("over the limit");
});

test("a missing file and a folder are named", async () => {
  const folder = scratchFolder();
  await expect(openWav(join(folder, "none.wav"))).rejects.toThrow("none.wav: there is no such file");
  await expect(openWav(folder)).rejects.toThrow("it is a folder");
});

test("damage found late leaves an earlier output as it was", async () => {
  const folder = scratchFolder();
  const [input, output] = [join(folder, "in.wav"), join(folder, "out.wav")];
  await writeWav(input, at48k(noise(60_000, 1).fill(Number.NaN, 48_000)));
  writeFileSync(output, "earlier");
  await expect(applyEffectsToFile(input, [{ effect: "haas" }], output)).rejects.toThrow(/in\.wav: .* at 1\.000 s/);
  expect(readdirSync(folder)).toEqual(["in.wav", "out.wav"]);
  expect(readFileSync(output, "utf8")).toBe("earlier");
});

test("a WAV file is not written under another format's name", async () => {
  const folder = scratchFolder();
  await expect(writeWav(join(folder, "out.MP3"), at48k(noise(9, 1)))).rejects.toThrow("only WAV files are written");
  expect(readdirSync(folder)).toEqual([]);
});

test("an input is not overwritten, even through a link", async () => {
  const folder = scratchFolder();
  const [input, link] = [join(folder, "in.wav"), join(folder, "link.wav")];
  await writeWav(input, at48k(noise(9, 1)));
  symlinkSync(input, link);
  await expect(convolveFiles(link, link, input)).rejects.toThrow("would overwrite the input");
});

test("auralize convolve writes the full length with no gain, under the response's mask", async () => {
  const cwd = scratchFolder();
  const [dry, response] = [noise(1000, 1), noise(300, 2)];
  await writeWav(join(cwd, "dry.wav"), at48k(dry));
  await writeWav(join(cwd, "ir.wav"), at48k(...new Array(6).fill(response)), { channelMask: 0x3f });
  const run = await runInThisProcess(["convolve", "dry.wav", "ir.wav", "wet.wav"], { cwd });
  expect(run).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^note: wet.wav peaks .* over full scale/),
  });
  const wet = await readWav(join(cwd, "wet.wav"));
  expect(wet.channelMask).toBe(0x3f);
  expect(largestDifference(wet.channels[5], directConvolution(dry, response))).toBeLessThan(1e-5);
});

test("auralize fx takes its options, and refuses bad ones with exit 2", async () => {
  const cwd = scratchFolder();
  const dry = noise(1000, 1);
  await writeWav(join(cwd, "in.wav"), at48k(dry));
  expect((await runInThisProcess(["fx", "stereo-pan", "in.wav", "out.wav", "--rotate", "-100"], { cwd })).status).toBe(
    0,
  );
  const [left, right] = (await readWav(join(cwd, "out.wav"))).channels;
  expect(left[9] / dry[9]).toBeCloseTo(Math.SQRT2, 6);
  expect(right[9]).toBeCloseTo(0, 6);
  const refused = await runInThisProcess(["fx", "pitch", "in.wav", "out.wav", "--ratio", "0"], { cwd });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("Give a number from") });
});
