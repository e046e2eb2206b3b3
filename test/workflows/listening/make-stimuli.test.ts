import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { integratedLoudness } from "../../../render/signal/loudness.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { streamOf } from "../../../render/signal/stream.ts";
import { chooseLevels } from "../../../workflows/listening/stimuli/levels.ts";
import { medleyOf } from "../../../workflows/listening/stimuli/medley.ts";
import { scratchFolder } from "../../support/command.ts";
import { makeSmallTest, SAMPLE_RATE_HZ } from "./small-test.ts";

type Made = Awaited<ReturnType<typeof makeSmallTest>>;

const soundsOf = ({ folder, manifest }: Made) =>
  Promise.all(manifest.stimuli.map(({ file }) => readWav(join(folder, file))));
const loudnessesOf = async (made: Made, weights?: number[]) =>
  Promise.all((await soundsOf(made)).map(async (sound) => Number(await integratedLoudness(sound, weights))));
const seats = ["near", "far"].map((receiver) => ({ file: "dead.json", name: receiver, receiver }));
const dead = { scenes: ["dead.json"] };

describe("stimuli", () => {
  it("are equally long and loud, faded, and nameless, whatever the recording", async () => {
    const made = await makeSmallTest({ recordings: ["noise.wav", { file: "noise.wav", name: "end", start: 0.2 }] });
    expect(await loudnessesOf(made)).toEqual(Array(6).fill(expect.closeTo(-23, 2)));
    for (const { channels } of await soundsOf(made)) {
      for (const samples of channels)
        expect([samples.length, samples[0], samples.at(-1)]).toEqual([0.8 * SAMPLE_RATE_HZ, 0, 0]);
    }
    expect(made.manifest.stimuli.map(({ name }) => name).slice(0, 3)).toEqual([
      "dead (noise)",
      "dead (end)",
      "dry (noise)",
    ]);
    expect(readdirSync(made.folder).sort()).toEqual(["audio", "manifest.json"]);
    expect(readdirSync(join(made.folder, "audio"))).toEqual(Array(7).fill(expect.stringMatching(/^[\da-f]{12}\.wav$/)));
  });

  it("keep their true relative levels if asked: 6 dB less at twice the distance", async () => {
    const output = { layout: "ortho5", sampleRate: SAMPLE_RATE_HZ };
    const made = await makeSmallTest({ scenes: seats, level: "relative", output });
    const energies = (await soundsOf(made)).map(({ channels }) =>
      channels.map((samples) => samples.reduce((sum, x) => sum + x * x, 0)),
    );
    // The near seat faces the source, and the far one has it on the left.
    expect(energies.map((seat) => seat.map((energy) => energy / energies[0][0]))).toEqual(
      [
        [1, 0, 0, 0, 0],
        [0, 0.25, 0, 0, 0],
      ].map((seat) => seat.map((share) => expect.closeTo(share, 2))),
    );
    const [near, far] = await loudnessesOf(made, [1, 1.41, 1, 1.41, 1]);
    expect(near).toBeCloseTo(-23, 2);
    expect(made.manifest.stimuli[1].loudnessLufs).toBeCloseTo(far, 2);
  });

  it.each([
    [0.5, false],
    [0.8, true],
  ])("of %f s warn of a response that was cut off only if they reach its fade", async (seconds, warns) => {
    const { warnings } = await makeSmallTest({ scenes: ["endless.json"], seconds });
    expect(warnings.some((warning) => warning.includes("cut off"))).toBe(warns);
  });

  it("record the seat and the files that they were made from", async () => {
    const { manifest } = await makeSmallTest({ scenes: [seats[1]] });
    const hash = expect.stringMatching(/^[\da-f]{64}$/);
    expect(manifest.stimuli[0]).toMatchObject({
      madeFrom: {
        // At 4 m in free field, 20·lg(10/4) dB stronger than at 10 m.
        sources: [{ name: "stage", singleNumbers: { G: expect.closeTo(7.96, 1) } }],
        receiver: { name: "far", facing: [0, 1, 0] },
        inputs: { "dead.json": hash, "box.obj": hash, "noise.wav": hash },
      },
    });
  });

  it("are all lowered together where one would clip", async () => {
    const made = await makeSmallTest({ recordings: ["click.wav"], loudness: -10 });
    const [first, ...rest] = await loudnessesOf(made);
    expect(rest).toEqual([expect.closeTo(first, 1), expect.closeTo(first, 1)]);
    for (const { channels } of await soundsOf(made)) expect(peakOf(channels)).toBeLessThanOrEqual(10 ** (-1 / 20));
    expect(made.warnings).toContainEqual(
      expect.stringContaining(`would clip, so all are ${(-10 - first).toFixed(1)} dB lower`),
    );
  });

  it("leave room for a peak between the samples", async () => {
    // At a quarter of the rate and 45° late, every sample of a sine is 3 dB under its peak.
    const sample = (frame: number) => Math.sin((Math.PI * frame) / 8000) * Math.sin((Math.PI / 2) * (frame + 0.5));
    const sound = streamOf({
      sampleRateHz: SAMPLE_RATE_HZ,
      channels: [Float32Array.from({ length: 8000 }, (_, frame) => sample(frame))],
    });
    const [{ gainDb }] = await chooseLevels([{ place: "sine", sound }], {
      level: "matched",
      loudnessLufs: 0,
      channelWeights: [1],
    });
    expect(gainDb).toBeLessThanOrEqual(-1);
    expect(gainDb).toBeGreaterThan(-1.11);
  });

  it("pass into one another in the medley without a dip or a swell", async () => {
    const steady = (level: number) => streamOf({ sampleRateHz: 1000, channels: [new Float32Array(900).fill(level)] });
    const [samples] = (await medleyOf([0.25, 0.5, 0.5].map(steady))).channels;
    expect([samples[200], samples[325]]).toEqual([0.25, 0.375]);
    expect([...samples.subarray(350)]).toEqual(Array(550).fill(expect.closeTo(0.5, 6)));
  });

  it.each([
    [{ recordings: ["silence.wav"] }, /"dead" is silent/],
    [{ recordings: ["absent.wav"] }, /absent.wav: there is no such file/],
    [{ recordings: [{ file: "noise.wav", start: 1 }] }, /lasts 0.6 s/],
    [{ scenes: [{ file: "dead.json", receiver: "nearr" }] }, /Did you mean "near"/],
    [{ output: { layout: "ambisonic1" } }, /needs a decoder/],
    [{ fade: { out: 1 } }, /fades are longer/],
    [{ seconds: 120, output: { layout: "7.1.4" } }, /limit of 116 s for 12 channels/],
  ])("refuse %j, and leave nothing behind", async (settings, message) => {
    const parent = scratchFolder();
    await expect(makeSmallTest({ ...dead, ...settings }, {}, join(parent, "out"))).rejects.toThrow(message);
    expect(readdirSync(parent)).toEqual([]);
  });
});

describe("making stimuli again", () => {
  it("gives the same bytes, and replaces only its own files", async () => {
    const { folder } = await makeSmallTest(dead, { webmushra: true });
    writeFileSync(join(folder, "audio", "mine.txt"), "kept");
    const [again, fresh] = [
      await makeSmallTest({ scenes: ["live.json"] }, {}, folder),
      await makeSmallTest({ scenes: ["live.json"] }),
    ];
    const listing = (made: Made) => readdirSync(made.folder, { recursive: true }).map(String);
    expect(listing(again).sort()).toEqual([...listing(fresh), join("audio", "mine.txt")].sort());
    expect(readFileSync(join(folder, "manifest.json"))).toEqual(readFileSync(join(fresh.folder, "manifest.json")));
  });

  it.each([
    ["ratings.csv", /already answered/],
    ["answers/listener-L1.json", /already answered/],
    ["manifest.json", /not one that can be replaced/],
  ])("leaves a folder alone that holds %s", async (file, message) => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "answers"));
    writeFileSync(join(folder, file), "precious");
    await expect(makeSmallTest(dead, {}, folder)).rejects.toThrow(message);
    expect([readFileSync(join(folder, file), "utf8"), existsSync(join(folder, "audio"))]).toEqual(["precious", false]);
  });
});
