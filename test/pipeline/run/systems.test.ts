import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatSummary } from "../../../cli/printing/render-summary.ts";
import { readResults, readSeatMap } from "../../../pipeline/formats/read-result.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { prepareRecording } from "../../../pipeline/inputs/prepare-sound.ts";
import { describeTrace } from "../../../pipeline/results/describe.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { traceScene } from "../../../pipeline/trace/trace-scene.ts";
import { clfText, lopsided } from "../../scene/balloons/balloon-files.ts";
import { predict, writeScene } from "../../support/scenes.ts";
import { box } from "../../tracing/shapes.ts";

const MAIN = { name: "main", position: [1, 2.5, 2], levelDb: 70, delay: 1 };
const FILL = { name: "fill", position: [3, 2.5, 2], levelDb: 70, delay: 1.15 };
const PA = {
  waves: false,
  backgroundNoiseDb: 35,
  sources: [MAIN, FILL],
  systems: [
    { name: "pa", sources: ["main", "fill"] },
    { name: "solo", sources: ["fill"] },
  ],
};
const FREE_FIELD = { waves: false, air: false, materials: { "*": { absorption: 1 } } };

test("a late loudspeaker echoes at receivers and seats, and a system of one is its source", async () => {
  const seatMap = { surfaces: ["floor"], spacing: 2.5 };
  const { loaded, out, vary } = writeScene({ ...PA, seatMap });
  await renderScene(loaded, out, { content: "parameters" });
  const results = await readResults(out);
  const seats = await readSeatMap(out, results);
  const [[together, solo], fill] = [results.systems, results.pairs[1]];

  const { parameters, singleNumbers, soundPressureLevelDb } = fill;
  expect(solo).toMatchObject({ parameters, singleNumbers, soundPressureLevelDb });
  expect(seats.systems[1].singleNumbers).toEqual(seats.sources[1].singleNumbers);

  const energy = results.pairs.reduce((total, pair) => total + 10 ** (pair.soundPressureLevelDb / 10), 0);
  expect(together.soundPressureLevelDb).toBeCloseTo(10 * Math.log10(energy), 2);
  expect(together.singleNumbers.STI).toBeLessThan(singleNumbers.STI - 0.15);
  expect(together.stiWithSuggestedDelays).toBeGreaterThan(together.singleNumbers.STI + 0.15);
  expect(results.findings).toContainEqual(expect.objectContaining({ system: "pa", source: "fill", receiver: "seat" }));
  expect(seats.systems[0].echoDelaySeconds).toContainEqual(expect.closeTo(0.15, 1));

  expect(formatSummary(results, seats, out)).toMatch(
    /pa +seat .* 14\d ms\n[\s\S]*Suggested delays for "pa": "fill" 1\.01/,
  );
  expect(readFileSync(join(out, "systems.csv"), "utf8")).toContain(`pa,seat,STI,,${together.singleNumbers.STI}\n`);
  expect(readFileSync(join(out, "system-seats.csv"), "utf8")).toContain(
    `,STI,,${seats.systems[0].singleNumbers.STI[0]}\n`,
  );

  const retimed = vary({ sources: [MAIN, { ...FILL, delay: 1 }] });
  await expect(renderScene(retimed, `${out}-2`, { from: out, content: "parameters" })).rejects.toThrow(
    "seatMap changed",
  );
});

test("at receivers, a system may be retimed without a new trace", async () => {
  const { loaded, vary } = writeScene(PA);
  const trace = await traceScene(await prepareScene(loaded));
  const retimed = await prepareScene(vary({ sources: [MAIN, { ...FILL, delay: 1.01, gainDb: -3 }] }));
  const results = describeTrace(retimed, trace);
  expect(results.traceInputs).toEqual(trace.inputs);
  expect(results.systems[0].echoes).toEqual([]);
});

test("90 dB for a watt gives 81.94 dB at 8 m for 10 W, less the balloon, and the playback has that level", async () => {
  const horn = {
    name: "horn",
    position: [1, 1, 1.5],
    directivity: "horn.tab",
    aim: [1, 0, 0],
    powerWatts: 10,
    audio: "dry.wav",
  };
  const receivers = [
    { name: "ahead", position: [9, 1, 1.5] },
    { name: "left", position: [1, 9, 1.5] },
  ];
  const { loaded, folder } = writeScene({ ...FREE_FIELD, sources: [horn], receivers }, box(10, 10, 3));
  const tags = ["<SENSITIVITY>\t90\t90\t84", "<TOTMAXINPUT>\t<power>\t5"];
  writeFileSync(join(folder, "horn.tab"), clfText(lopsided, { tags, bands: [500, 1000, 2000] }));
  const prepared = await prepareScene(loaded);
  const trace = await traceScene(prepared);
  const { pairs, warnings } = describeTrace(prepared, trace);
  expect(pairs.map((pair) => pair.soundPressureLevelDb)).toEqual([expect.closeTo(81.94), expect.closeTo(81.94 - 4.5)]);
  const { energy } = trace.pairs[0].field.arrivals[0];
  expect(energy[5] / energy[4]).toBeCloseTo(10 ** -0.6, 6);
  expect(warnings).toContain('Source "horn" is fed 10 W, and its file rates it at 5 W.');
  const [source] = loaded.scene.sources;
  const byLevel = await prepareRecording(loaded, { ...source, powerWatts: undefined, levelDb: 100 });
  expect((await prepareRecording(loaded, source)).gainDb).toBeCloseTo(byLevel.gainDb, 9);
});

test("in free field, speech falls by 6 dB a doubling along a line of desks", async () => {
  const receivers = [8, 2, 4, 16].map((metres) => ({ name: `${metres} m`, position: [1 + metres, 2, 1.2] }));
  const sources = [{ name: "talker", position: [1, 2, 1.2] }];
  const results = await predict(
    { ...FREE_FIELD, sources, receivers, deskLines: [{ name: "row", source: "talker" }] },
    box(18, 4, 3),
  );
  const [line] = results.deskLines;
  expect(line).toMatchObject({
    D2S: expect.closeTo(6.02),
    LpAS4m: expect.closeTo(57.4 - 12.04, 1),
    rC: expect.closeTo(4.17, 1),
  });
  expect(line.desks.map((desk) => desk.receiver)).toEqual(["2 m", "4 m", "8 m", "16 m"]);
  expect(formatSummary(results, undefined, "out")).toMatch(/D2S \(dB\) +6\.0\n[\s\S]*silent office/);
});

test.each([
  [{ systems: [{ name: "pa", sources: ["mian"] }] }, 'names "mian", which is not a source'],
  [{ systems: [{ name: "pa", sources: ["main", "main"] }] }, 'names "main" twice'],
  [{ sources: [MAIN, { ...FILL, delay: 40 }] }, "write 40 ms as 0.04"],
  [{ sources: [MAIN, { ...FILL, powerWatts: 1 }] }, "both a levelDb and a powerWatts"],
  [{ sources: [MAIN, { ...FILL, levelDb: undefined, powerWatts: 1 }] }, "no sensitivity"],
  [{ deskLines: [{ name: "row", source: "main" }] }, "needs at least two receivers"],
])("%j is refused", async (changes, message) => {
  await expect(async () => prepareScene(writeScene({ ...PA, ...changes }).loaded)).rejects.toThrow(message);
});
