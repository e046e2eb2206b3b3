import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { scratchFolder } from "../../support/command.ts";
import { garble } from "../../support/garble.ts";
import { largestDifference } from "../../support/signals.ts";
import { lacks } from "../../support/tools.ts";

const folder = scratchFolder();
const tone = (step: number) =>
  Float32Array.from({ length: 6000 }, (_, n) => (Math.sin(step * n) * Math.sin(n / 1910)) / 2);
const channels = [tone(0.2), tone(0.31)];

function readBytes(bytes: Uint8Array) {
  const path = join(scratchFolder(), "sound");
  writeFileSync(path, bytes);
  return readWav(path);
}

/** Each with its options for ffmpeg, and how far its samples may be off. */
const FILES: [string, string, number][] = [
  ["a.flac", "", 1e-6],
  ["piped.flac", "-seekable 0 -sample_fmt s16", 2 ** -16],
  ["a.oga", "-c:a flac", 1e-6],
  ["a.aiff", "-c:a pcm_s24be", 1e-6],
  ["8.aiff", "-c:a pcm_s8", 0.01],
  ["little.aiff", "-c:a pcm_s16le", 1e-4],
  ["float.aiff", "-c:a pcm_f32be", 0],
  ["a.mp3", "-b:a 128k", 0.05],
  ["a.ogg", "-c:a libvorbis -q:a 8", 0.05],
];

describe.skipIf(lacks("ffmpeg", "the checks of FLAC, AIFF, MP3 and Ogg"))("a file from ffmpeg", () => {
  beforeAll(() => {
    writeFileSync(join(folder, "in.wav"), encodeWav({ sampleRateHz: 16_000, channels }));
    const outputs = [...FILES.map(([name, options]) => `${options} ${name}`), "-ac 1 mono.mp3 a.m4a a.opus"];
    execFileSync("ffmpeg", `-v error -i in.wav ${outputs.join(" ")}`.split(/ +/), { cwd: folder });
  });

  test.each(FILES)("%s is read in time and at its length, and refused if cut", async (name, _, tolerance) => {
    const sound = await readWav(join(folder, name));
    expect([sound.sampleRateHz, ...sound.channels.map(({ length }) => length)]).toEqual([16_000, 6000, 6000]);
    for (const ear of [0, 1])
      expect(largestDifference(sound.channels[ear], channels[ear])).toBeLessThanOrEqual(tolerance);
    const bytes = readFileSync(join(folder, name));
    for (const end of [50, Math.floor(0.8 * bytes.length), bytes.length - 3]) {
      await expect(readBytes(bytes.subarray(0, end))).rejects.toThrow(/cut off/);
    }
  });

  test("a mono MP3 stays mono", async () => expect((await readWav(join(folder, "mono.mp3"))).channels).toHaveLength(1));

  test.each([
    ["a.m4a", "it is an M4A or MP4 file, which is not read"],
    ["a.opus", "it is an Opus file, which is not read"],
  ])("%s is refused by name", (name, message) => expect(readWav(join(folder, name))).rejects.toThrow(message));

  test.each(["in.wav", "a.aiff", "a.flac", "a.mp3", "a.ogg"])(
    "%s, cut and garbled, is read or refused",
    async (name) => {
      const outcomes = await garble(readFileSync(join(folder, name)), readBytes, 40);
      expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
    },
  );
});
