import { expect, test } from "vitest";
import { formatAdvice } from "../../../../cli/printing/advice.ts";
import { loadScene } from "../../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../../pipeline/inputs/prepare-scene.ts";
import { describeTrace } from "../../../../pipeline/results/describe.ts";
import { traceScene } from "../../../../pipeline/trace/trace-scene.ts";
import { applyOption } from "../../../../scene/options.ts";
import { advise } from "../../../../workflows/design/advice/advise.ts";
import { leastCost } from "../../../../workflows/design/advice/linear-programme.ts";
import { saveTreatments } from "../../../../workflows/design/advice/option.ts";
import { findSites } from "../../../../workflows/design/advice/sites.ts";
import { writeScene } from "../../../support/scenes.ts";
import { box } from "../../../tracing/shapes.ts";

const LIVE = {
  materials: { "*": { absorption: 0.1, scattering: 0.6, guess: true } },
  air: false,
  tracing: { rays: 1000, specularOrder: 1, diffraction: false },
};

test("a linear programme's least cost is at the corner that a drawing shows", () => {
  const atLeast = [
    { coefficients: [-1, -2], bound: -4 },
    { coefficients: [-3, -1], bound: -7 },
  ];
  expect(leastCost([1, 1], atLeast)).toEqual([expect.closeTo(2), expect.closeTo(1)]);
  expect(leastCost([1, 9], atLeast)).toEqual([expect.closeTo(4), 0]);
  expect(leastCost([1, 1], [...atLeast, { coefficients: [1, 1], bound: 2 }])).toBeUndefined();
});

test("the area is about Eyring's, and the saved option gives the same figures", async () => {
  const { loaded, path } = writeScene({
    ...LIVE,
    target: { T30: { max: { 1000: 0.6 } } },
    options: { "advice-1": {} },
  });
  const advice = await advise(loaded, { use: ["acoustic-panel"] });
  expect(advice).toMatchObject({ outcome: "can be met", treatments: [{ name: "advice-2", meetsTarget: true }] });
  const [volume, surface] = [7 * 5 * 3, 142];
  const eyringArea = (surface * (0.9 - Math.exp((-0.161 * volume) / (0.58 * surface)))) / 0.9;
  expect(advice.treatments[0].areaSquareMetres / eyringArea).toBeCloseTo(1.05, 0.4);
  expect(formatAdvice(advice)).toMatch(/m² of acoustic-panel on/);

  await saveTreatments(path, advice.treatments);
  const prepared = await prepareScene(applyOption(await loadScene(path), "advice-2"));
  expect(describeTrace(prepared, await traceScene(prepared)).compliance).toEqual(advice.treatments[0].compliance);
});

test("with a margin the whole range meets a limit, unless the limit is narrower than the range", async () => {
  const adviceFor = (T30: object) =>
    advise(writeScene({ ...LIVE, target: { T30 } }).loaded, { use: ["acoustic-panel"], margin: true });
  const [{ value, range, verdict }] = (await adviceFor({ max: { 1000: 0.6 } })).treatments[0].compliance;
  expect([verdict, range[1] <= 0.6, value > 0.35]).toEqual(["met", true, true]);
  const narrow = await adviceFor({ min: { 1000: 0.55 }, max: { 1000: 0.65 } });
  expect(narrow).toMatchObject({ outcome: "can be met", summary: expect.stringContaining("1 limit is too narrow") });
});

test("furniture and whiteboards are not treated", async () => {
  const names = { floor: "Desks", ceiling: "Whiteboard" };
  const faces = box(7, 5, 3).map((face) => ({ ...face, surface: names[face.surface] ?? "wall by the desks" }));
  const prepared = await prepareScene(writeScene(LIVE, faces).loaded);
  expect(findSites(prepared).map(({ surface }) => prepared.model.room.surfaceNames[surface])).toEqual([
    "wall by the desks",
  ]);
});

test("a brief that cannot be met is said to be so, with the nearest treatment", async () => {
  const { loaded } = writeScene({ ...LIVE, target: { T30: { max: { 125: 0.05 } } } });
  const { outcome, treatments } = await advise(loaded, { vary: ["ceiling"] });
  expect(outcome).toBe("cannot be met");
  expect(treatments).toMatchObject([{ meetsTarget: false }]);
});

test("without a target the surfaces are ranked, and it can be stopped", async () => {
  const { loaded } = writeScene(LIVE);
  const { outcome, rankings } = await advise(loaded);
  expect(outcome).toBe("no target");
  const [first] = rankings[0].surfaces;
  expect(first.effect).toBeLessThan(0);
  expect(first.areaSquareMetres).toBe(Math.max(...rankings[0].surfaces.map((each) => each.areaSquareMetres)));
  await expect(advise(loaded, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
  await expect(advise(loaded, { vary: ["nothing"] })).rejects.toThrow(/no surface matches "nothing"/);
});
