import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { formatAnalysis } from "../../../cli/printing/analysis.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { analyseFile } from "../../../workflows/analysis/analyse-file.ts";
import { gaussianNoise, noisyDecay } from "../../acoustics/synthetic.ts";
import { scratchFolder } from "../../support/command.ts";
import { runInThisProcess } from "../../support/in-process.ts";

function wavOf(channels: Float32Array[], sampleRateHz = 24000) {
  const path = join(scratchFolder(), "response.wav");
  writeFileSync(path, encodeWav({ sampleRateHz, channels }));
  return path;
}

const short = noisyDecay(0.4, { seconds: 0.8 });
const long = noisyDecay(0.8, { seconds: 0.8, seed: 2 });

test("the command prints only JSON, with IACC for two ears and a reason for each gap", async () => {
  const ears = [short, short.map((sample) => sample / 2)];
  const { status, stdout } = await runInThisProcess(["analyze", wavOf(ears), "--json"]);
  const { parameters, singleNumbers, reasons } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(parameters.T30["4000"]).toBeCloseTo(0.4, 1);
  expect(parameters.IACC["500"]).toBeCloseTo(1, 6);
  expect(singleNumbers.T30).toBeCloseTo((parameters.T30["500"] + parameters.T30["1000"]) / 2, 9);
  expect([parameters.G["500"], reasons.G["500"]]).toEqual([null, expect.stringMatching(/free field/)]);
});

test("the table gives each reason once", async () => {
  const lines = formatAnalysis(await analyseFile(wavOf([short]))).split("\n");
  expect(lines.find((line) => line.startsWith("T30"))).toMatch(/^T30 +s( +0\.\d\d){9}$/);
  expect(lines).toContain("No LF, LFC, LJ: it needs a figure-of-eight or ambisonic microphone.");
});

test("a channel is chosen, and an unchosen one is warned of", async () => {
  const path = wavOf([short, short, long]);
  expect((await analyseFile(path)).warnings).toEqual([expect.stringMatching(/only the first of 3 channels/)]);
  expect((await analyseFile(path, { channel: 3 })).parameters.T30["4000"]).toBeCloseTo(0.8, 1);
});

test("G is the level over the free-field response", async () => {
  const { parameters } = await analyseFile(wavOf([short]), { freeField: wavOf([short.map((sample) => sample / 10)]) });
  expect(parameters.G["1000"]).toBeCloseTo(20, 2);
});

test("a poor measurement, and a file that is no response, are warned of", async () => {
  const noisy = await analyseFile(wavOf([noisyDecay(0.4, { noiseDb: -35 })]));
  expect(noisy.warnings).toEqual([expect.stringMatching(/less than the 45 dB/)]);
  expect((await analyseFile(wavOf([gaussianNoise(24000, 1)]))).warnings).toEqual([expect.stringMatching(/no decay/)]);
});

test.each([
  [() => analyseFile(wavOf([new Float32Array(99)])), /it is silent/],
  [() => analyseFile(wavOf([short]), { channel: 2 }), /--channel 2 needs 2 channels, and it has 1/],
  [() => analyseFile(wavOf([short, short]), { microphone: "ambisonic" }), /needs 4 channels/],
  [() => analyseFile(wavOf([short]), { freeField: wavOf([short], 48000) }), /same settings/],
])("bad input is refused: %#", async (analyse, message) => {
  await expect(analyse()).rejects.toSatisfy((error) => error instanceof InputError && message.test(error.message));
});
