import { expect, test } from "vitest";
import { exactEnergies } from "../../acoustics/parameters/exact-energies.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { loadScene } from "../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { traceJobFor } from "../../pipeline/trace/trace-scene.ts";
import { exactPathFinder } from "../../tracing/exact-paths.ts";
import { traceSource } from "../../tracing/trace.ts";

const KILOHERTZ_BAND = 4;

/** Checks that the scene is sound, and gives its first receiver's parameters at 1 kHz. Edges move no decay. */
async function trace(name: string, rays: number, diffraction = false) {
  const scene = await prepareScene(await loadScene(packagePath("rooms", `${name}.json`)));
  expect(scene.warnings).toEqual([]);
  const job = {
    ...traceJobFor(scene, 0),
    rays,
    diffraction,
    receiverPositions: [scene.receivers[0].position],
    parametersOnly: true,
  };
  const [{ estimate }] = (await traceSource(scene.model, job)).receivers;
  const at = (parameter: "T30" | "G") => estimate.values[parameter][KILOHERTZ_BAND];
  return { T30: at("T30"), G: at("G") };
}

test("the hall rings as a full concert hall does", async () => {
  const { T30 } = await trace("symphony-hall", 150_000);
  expect(T30).toBeGreaterThan(1.7);
  expect(T30).toBeLessThan(2.1);
});

test("the church rings as Sabine's formula says", async () => {
  const absorptionArea = 0.01 * 3100 + 4 * (4.66e-3 / 4.343) * 7000;
  const { T30 } = await trace("church", 2000);
  expect(Number(T30) / ((0.161 * 7000) / absorptionArea)).toBeCloseTo(1, 1);
});

test("the tunnels fall in order, from the decay of the air alone", async () => {
  const lossless = Number((await trace("tunnel-000", 2000)).T30);
  const hard = Number((await trace("tunnel-002", 2000)).T30);
  const soft = Number((await trace("tunnel-010", 20_000)).T30);
  expect(lossless / (60 / (4.66e-3 * 343.2))).toBeCloseTo(1, 1);
  expect(hard).toBeLessThan(lossless / 2);
  expect(soft).toBeLessThan(hard);
  expect(soft).toBeGreaterThan(0);
});

test("in the office, the first sound behind the screen comes over its top", async () => {
  const scene = await prepareScene(await loadScene(packagePath("rooms", "office.json")));
  expect(scene.warnings).toEqual([]);
  const [first] = exactEnergies(exactPathFinder(scene.model, traceJobFor(scene, 0))(scene.receivers[0].position));
  expect(first).toMatchObject({ kind: "E", surfaces: ["SCREENS"] });
  expect(first.points[0][2]).toBeCloseTo(1.6);
});

test("the anechoic room leaves only the direct sound, from 4 m", async () => {
  expect(await trace("anechoic", 2000, true)).toEqual({ T30: null, G: expect.closeTo(20 * Math.log10(10 / 4), 1) });
});
