import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatCalibration } from "../../../../cli/printing/calibration.ts";
import { loadScene, prepareScene, traceScene } from "../../../../pipeline/index.ts";
import { calibrate } from "../../../../workflows/design/calibration/calibrate.ts";
import { scratchFolder } from "../../../support/command.ts";
import { runInThisProcess } from "../../../support/in-process.ts";
import { box, toObj } from "../../../tracing/shapes.ts";

function cubeWithTarget(
  seconds: number | string,
  materials: unknown = { "*": { absorption: 0.1, scattering: 1, guess: true } },
  rays = 12_800,
) {
  const folder = scratchFolder();
  const at = (...names: string[]) => join(folder, ...names);
  writeFileSync(at("cube.obj"), toObj(box(6, 6, 6)));
  writeFileSync(at("materials.csv"), "name,absorption_500,scattering_500\n*,0.1,1\n");
  writeFileSync(at("target.csv"), `parameter,band_hz,value\nT30,500,${seconds}\n`);
  const scene = {
    model: { file: "cube.obj", units: "m", up: "z" },
    materials,
    air: false,
    sources: [{ name: "s", position: [2, 2.5, 2] }],
    receivers: [{ name: "r", position: [4.5, 4, 1.2] }],
    output: { layout: "stereo", sampleRate: 24000 },
    tracing: { rays, specularOrder: 1 },
    waves: false,
  };
  writeFileSync(at("scene.json"), JSON.stringify(scene));
  return at;
}

test("the command meets a design target with one surface, and its scene renders from a linked folder", async () => {
  const at = cubeWithTarget(0.8, "materials.csv");
  mkdirSync(at("deep", "down"), { recursive: true });
  symlinkSync(at("deep", "down"), at("link"));
  const args = ["scene.json", "target.csv", "--out", "link/new/fitted.json", "--vary", "CEILING", "--threads", "1"];
  const { changes, fit } = JSON.parse((await runInThisProcess(["calibrate", ...args, "--json"], { cwd: at() })).stdout);
  expect(changes.map(({ surface }) => surface)).toEqual(["ceiling"]);
  expect(fit[0].after["500"]).toBeLessThan(0.3);

  const fittedPath = at("deep", "down", "new", "fitted.json");
  expect(JSON.parse(readFileSync(fittedPath, "utf8")).materials["*"].absorption).toEqual({ 500: 0.1 });
  const { pairs } = JSON.parse(
    (await runInThisProcess(["render", fittedPath, "--out", at("out"), "--json", "--threads", "1"])).stdout,
  );
  expect(pairs[0].parameters.T30["500"] / 0.8).toBeCloseTo(1, 1);

  // In its result, the response is known to be at true level.
  const { parameters } = JSON.parse(
    (await runInThisProcess(["analyze", at("out", pairs[0].files.omni), "--json"])).stdout,
  );
  // Interference moves a single band by half a decibel.
  const meanStrength = ({ G }) => (G["1000"] + G["2000"] + G["4000"]) / 3;
  expect(meanStrength(parameters)).toBeCloseTo(meanStrength(pairs[0].parameters), 0);
});

test("a fully scattering cube gets the absorption that Eyring's formula gives, under its own key", async () => {
  // The spread of the free paths puts the true value at 0.154, so it takes many rays to print as 0.15.
  const at = cubeWithTarget(0.161 / -Math.log(1 - 0.15), undefined, 102_400);
  const calibration = await calibrate(at("scene.json"), at("target.csv"), at("fitted.json"));
  const { materials } = JSON.parse(readFileSync(at("fitted.json"), "utf8"));
  expect(materials).toEqual({ "*": { absorption: expect.anything(), scattering: 1, uncertainty: expect.anything() } });
  // Only the band that was measured is now surer than the guess.
  expect(materials["*"].uncertainty).toMatchObject({ 500: 0.08, 1000: 0.4 });
  expect(Math.abs(materials["*"].absorption["500"] / 0.15 - 1)).toBeLessThan(0.05);
  expect(formatCalibration(calibration)).toMatch(/^floor +0\.10 → 0\.15$/m);
});

test("an impedance stays as it is, unless it is singled out", async () => {
  const floor = { admittance: 0.02, scattering: 1 };
  const at = cubeWithTarget(1, { floor, "*": { absorption: 0.1, scattering: 1 } });
  const fitted = async (vary?: string[]) => {
    const { warnings, fit } = await calibrate(at("scene.json"), at("target.csv"), at("fitted.json"), { vary });
    expect(fit[0].after["500"]).toBeLessThan(1);
    return [JSON.parse(readFileSync(at("fitted.json"), "utf8")).materials.floor, warnings.join()];
  };
  expect(await fitted()).toEqual([floor, expect.stringMatching(/"floor" took no part/)]);
  expect(await fitted(["floor"])).toEqual([
    { absorption: expect.anything(), scattering: 1, uncertainty: expect.anything() },
    expect.stringMatching(/gave way to a table/),
  ]);
});

test("a target out of reach is warned of", async () => {
  const at = cubeWithTarget(0.2);
  const { warnings } = await calibrate(at("scene.json"), at("target.csv"), at("fitted.json"), { vary: ["floor"] });
  expect(warnings.join()).toMatch(/T30 is still noticeably off at 500 Hz/);
  expect(warnings.join()).toMatch(/tracing.rays gives too few rays/);
});

test("no input is overwritten, and nothing is written after a refusal", async () => {
  const at = cubeWithTarget(1);
  for (const name of ["scene.json", "target.csv", "cube.obj"]) {
    await expect(calibrate(at("scene.json"), at("target.csv"), at(name))).rejects.toThrow(/would overwrite the input/);
  }
  await expect(calibrate(at("scene.json"), at("target.csv"), at())).rejects.toThrow(/it is a folder/);
  await expect(calibrate(at("scene.json"), at("target.csv"), at("new.json"), { vary: ["roof"] })).rejects.toThrow(
    /no surface/,
  );
  expect(existsSync(at("new.json"))).toBe(false);
});

test.each([
  ["<= 2", 1.5, 1.6],
  [">= 1", 1.5, 1.6],
  ["<= 1", 0.94, 1],
  [">= 1.8", 1.8, 1.9],
])("T30 %s leaves a cube of 1.55 s between %f and %f s, objects and all", async (limit, least, most) => {
  const at = cubeWithTarget(limit, { "*": { absorption: 0.08, scattering: 1 } });
  const scene = {
    ...JSON.parse(readFileSync(at("scene.json"), "utf8")),
    objects: { chairs: { absorptionArea: 4.32 } },
  };
  writeFileSync(at("scene.json"), JSON.stringify(scene));
  const { changes, fit } = await calibrate(at("scene.json"), at("target.csv"), at("fitted.json"));
  const prepared = await prepareScene(await loadScene(at("fitted.json")));
  const [{ estimate }] = (await traceScene(prepared)).pairs;
  expect(estimate.values.T30[3]).toBeGreaterThan(least);
  expect(estimate.values.T30[3]).toBeLessThan(most);
  expect([changes.length === 0, fit[0].after["500"]]).toEqual([least === 1.5, 0]);
});

test("without a table it fits the scene's own limits, and marks nothing as calibrated", async () => {
  const at = cubeWithTarget(1);
  await expect(calibrate(at("scene.json"), undefined, at("fitted.json"))).rejects.toThrow(/has no target/);
  const target = { T30: { max: { 500: 1 } }, STI: { min: 0.5 } };
  writeFileSync(at("scene.json"), JSON.stringify({ ...JSON.parse(readFileSync(at("scene.json"), "utf8")), target }));
  const { fit, warnings } = await calibrate(at("scene.json"), undefined, at("fitted.json"), { vary: ["*"] });
  expect(fit[0].before["500"]).toBeGreaterThan(5);
  expect(fit[0].after["500"]).toBe(0);
  expect(warnings.join()).toMatch(/limits on STI took no part/);
  expect(readFileSync(at("fitted.json"), "utf8")).not.toMatch(/uncertainty/);
});
