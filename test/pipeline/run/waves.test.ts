import { expect, test } from "vitest";
import { responseFrequenciesHz, responseLevelsDb } from "../../../acoustics/bass/response.ts";
import { subsonicGain } from "../../../acoustics/low-band.ts";
import { mean, sum } from "../../../base/statistics.ts";
import { add, distance } from "../../../base/vector.ts";
import { decodeField, encodeField } from "../../../pipeline/formats/field.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import { traceWithWaves, wavesFor } from "../../../pipeline/trace/add-waves.ts";
import { traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import { builtInOutput } from "../../../render/synthesis/built-in-output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { predict, writeScene } from "../../support/scenes.ts";
import { box } from "../../tracing/shapes.ts";
import { evenSteps, levelsDb } from "../../validate/low-frequencies.ts";

const RATE_HZ = 8000;
const [SOURCE, SEAT, OFFSET] = [
  [0.5, 0.6, 0.5],
  [3.5, 2.4, 1.5],
  [-0.6, 0, 0],
];
const ROOM = box(4.4, 3.3, 2.5);
const SCENE = {
  materials: { "*": { absorption: 0.2, scattering: 0.3 } },
  sources: [{ name: "bass", position: SOURCE }],
  receivers: [
    { name: "seat", position: SEAT, facing: [1, 0, 0], array: [OFFSET] },
    { name: "microphone", position: add(SEAT, OFFSET) },
  ],
  waves: "auto",
};

const results = await predict(SCENE, ROOM);
const { field } = decodeField(encodeField(results.trace.pairs[0]), "field");

const respond = async (layout, heard = field, more = {}) =>
  synthesiseResponses(heard, await builtInOutput(layout, RATE_HZ), { facing: [1, 0, 0], seed: 1, ...more });
const spectrumDb = (samples, frequenciesHz) => levelsDb({ channels: [samples], sampleRateHz: RATE_HZ }, frequenciesHz);
const powerDb = (channels, fromHz, toHz) =>
  10 *
  Math.log10(
    sum(channels.map((samples) => mean(spectrumDb(samples, evenSteps(fromHz, toHz, 1)).map((db) => 10 ** (db / 10))))),
  );

function errorAgainst(lowBand, samples) {
  const frequenciesHz = responseFrequenciesHz(150);
  const [found, solved] = [spectrumDb(samples, frequenciesHz), responseLevelsDb(lowBand)];
  return mean(
    frequenciesHz.map((hertz, step) => Math.abs(found[step] - 20 * Math.log10(subsonicGain(hertz)) - solved[step])),
  );
}

test("the results name each band's solver, the first mode, and the boom that it makes", () => {
  expect(results.solvers).toMatchObject({ 63: "waves", 125: "waves", 250: "rays" });
  expect(results.waves.modes[0].frequencyHz / (343.2 / 8.8)).toBeCloseTo(1, 2);
  expect(results.pairs[0].bassResponseDb).toHaveLength(results.waves.frequenciesHz.length);
  const found = (receiver, kind) =>
    results.findings.find((finding) => finding.receiver === receiver && finding.kind === kind);
  expect(found("seat", "boom").frequencyHz).toBe(results.waves.modes[0].frequencyHz);
});

test("waves change the figures at 63 and 125 Hz alone, and not the reverberation time", async () => {
  const [rays, joined] = [(await predict({ ...SCENE, waves: false }, ROOM)).pairs[0], results.pairs[0]];
  expect(joined.singleNumbers).toEqual(rays.singleNumbers);
  expect(joined.parameters.T30).toEqual(rays.parameters.T30);
  expect(
    Object.keys(rays.parameters.G).filter((hertz) => joined.parameters.G[hertz] !== rays.parameters.G[hertz]),
  ).toEqual(["63", "125"]);
});

test("a response is the waves' below the crossover, and the rays' above it", async () => {
  const [joined, rays] = [await respond("ambisonic1"), await respond("ambisonic1", { ...field, lowBand: undefined })];
  expect(errorAgainst(field.lowBand, joined.omni)).toBeLessThan(0.2);
  expect(powerDb([joined.omni], 220, 300)).toBeCloseTo(powerDb([rays.omni], 220, 300), 1);
  expect(joined.channels[0]).toEqual(joined.omni);

  // Nothing rings more than one period of the crossover ahead of the direct sound.
  const onset = Math.round((RATE_HZ * distance(SOURCE, SEAT)) / 343.2);
  const ahead = joined.omni.subarray(0, onset - RATE_HZ / 177).map((sample, frame) => sample - rays.omni[frame]);
  expect(Math.max(...ahead.map(Math.abs))).toBe(0);
});

test("the first mode's velocity lies along the room, at its true strength", async () => {
  const [w, y, z, x] = (await respond("ambisonic1")).channels.map((samples) => spectrumDb(samples, [39])[0]);
  expect(Math.abs(x - w - 20 * Math.log10(Math.abs(Math.tan((Math.PI * SEAT[0]) / 4.4))))).toBeLessThan(1);
  expect(Math.max(y, z)).toBeLessThan(x - 12);
});

test.each(["ortho5", "stereo", "binaural"])("%s plays the low band at its level", async (layout) => {
  const { channels, omni } = await respond(layout);
  expect(
    Math.abs(powerDb(channels, 30, 150) - powerDb([omni], 30, 150) - (layout === "binaural" ? 3 : 0)),
  ).toBeLessThan(1.5);
});

test("the low band's direct sound is where the rays have it, so that a free field leaves nothing over", async () => {
  const free = {
    materials: { "*": { absorption: 0.2 } },
    sources: [{ name: "bass", position: [6, 6, 6] }],
    receivers: [{ name: "seat", position: [7, 7, 6.5] }],
  };
  const { trace } = await predict(
    { ...free, waves: { upToHz: 100, matchDecay: false }, tracing: { rays: 100, maxSeconds: 0.1 } },
    box(12, 12, 12),
  );
  const [{ field }] = trace.pairs;
  const [joined, rays] = [
    await respond("ambisonic1", field),
    await respond("ambisonic1", { ...field, lowBand: undefined }),
  ];
  // The direct sound is there at 4 ms, and the first reflection at 32 ms.
  const energy = (samples) => sum([...samples.subarray(0, 0.012 * RATE_HZ)].map((sample) => sample ** 2));
  const bassEnergy = (2 * 100) / RATE_HZ / 1.5 ** 2;
  for (const [channel, samples] of joined.channels.entries()) {
    expect(energy(samples.map((sample, frame) => sample - rays.channels[channel][frame]))).toBeLessThan(
      bassEnergy / 100,
    );
  }
});

test("an array's microphone hears the waves of its own place, and nearly so if it was not solved for", async () => {
  const { lowBand } = results.trace.pairs[1].field;
  expect(errorAgainst(lowBand, (await respond("mono", field, { offset: OFFSET })).omni)).toBeLessThan(0.2);
  const unsolved = { ...field, lowBand: { ...field.lowBand, microphones: [] } };
  const guessed = errorAgainst(lowBand, (await respond("mono", unsolved, { offset: OFFSET })).omni);
  expect(guessed).toBeLessThan(errorAgainst(lowBand, (await respond("mono")).omni));
});

test("threads that share a grid give the same bytes", async () => {
  const prepared = await prepareScene(
    writeScene({ ...SCENE, tracing: { rays: 100, maxSeconds: 0.7 }, waves: { upToHz: 340 } }, ROOM).loaded,
  );
  const job = traceJobFor(prepared, 0);
  const waves = { ...(await wavesFor(prepared, job)), updateCount: Infinity };
  const runner = { ...createTracePool(1), threadCount: 3 };
  const [alone, shared] = [
    await traceWithWaves(prepared, job, waves, {}),
    await traceWithWaves(prepared, job, waves, { runner }),
  ];
  expect(shared.receivers[0].field.lowBand).toEqual(alone.receivers[0].field.lowBand);
});

test("waves that are asked for in the open air are left out, with a warning", async () => {
  const { warnings, waves } = await predict({
    waves: true,
    model: { file: "room.obj", units: "m", up: "z", open: true },
  });
  expect(waves).toBeUndefined();
  expect(warnings).toContain("The wave solver was not used, since model.open is set. All bands are the rays'.");
});
