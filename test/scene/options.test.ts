import { expect, test } from "vitest";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { traceInputs } from "../../pipeline/trace/trace-inputs.ts";
import { applyOption } from "../../scene/options.ts";
import { listSceneFiles, mapSceneFiles } from "../../scene/scene-files.ts";
import { findJobs } from "../../workflows/batch/plan/find-jobs.ts";
import { writeScene } from "../support/scenes.ts";

const corners = [
  [1, 1, 2.5],
  [3, 1, 2.5],
  [3, 2, 2.5],
];
const options = {
  raft: { "panels.raft": { corners }, "materials.raft": "acoustic-panel" },
  "other/model": { "model.file": "b.obj", "sources.voice.audio": null },
};

test("an option changes what it names, and leaves the scene as it was", () => {
  const { loaded } = writeScene({ options });
  const before = structuredClone(loaded);
  const { options: _, materials, ...rest } = loaded.scene;
  expect(applyOption(loaded, "RAFT").scene).toEqual({
    ...rest,
    name: "scene (raft)",
    panels: [{ name: "raft", corners }],
    materials: { ...materials, raft: "acoustic-panel" },
  });
  expect(loaded).toEqual(before);
  expect(() => applyOption(loaded, "rafts")).toThrow('no option "rafts". Did you mean "raft"?');
});

test.each([
  [{ "air.humidty": 30 }, /option "a": air has the unknown key "humidty"/],
  [{ "options.b": {} }, /cannot have options/],
])("a fault in the option %j is told when the scene is read", (a, message) => {
  expect(() => writeScene({ options: { a } })).toThrow(message);
});

test("an option's paths, and a library's, move with the scene's", () => {
  const { scene } = writeScene({ options, library: "own.csv" }).loaded;
  expect(listSceneFiles(scene).sort()).toEqual(["b.obj", "dry.wav", "own.csv", "room.obj"]);
  const moved = mapSceneFiles(scene, (path) => `up/${path}`);
  expect(moved.options).toEqual({
    ...options,
    "other/model": { "model.file": "up/b.obj", "sources.voice.audio": null },
  });
});

test("a batch has a job for the scene and for each option, with its seats and seed", async () => {
  const { path, loaded } = writeScene({ options, tracing: { seed: 7 } });
  const jobs = await findJobs([path], () => {});
  expect(jobs.map(({ values }) => values.get("option"))).toEqual(["base", "raft", "other/model"]);
  expect(jobs.map(({ name }) => name).join()).toMatch(/^scene,scene_raft,scene_other[^/]model$/);
  for (const job of jobs) {
    expect(job.scene().loaded.scene).toMatchObject({ receivers: loaded.scene.receivers, tracing: { seed: 7 } });
  }
});

test("a trace serves whatever the target and the options, but not other panels or objects", async () => {
  const { vary } = writeScene();
  const inputsOf = async (changes: object) => traceInputs(await prepareScene(vary(changes)));
  const plain = await inputsOf({});
  expect(await inputsOf({ options, target: "ebu-3276", library: { unused: "brick" } })).toEqual(plain);
  expect((await inputsOf({ panels: [{ name: "floor", corners }] })).model).not.toBe(plain.model);
  expect((await inputsOf({ objects: { desk: { absorptionArea: 1 } } })).materials).not.toBe(plain.materials);
});
