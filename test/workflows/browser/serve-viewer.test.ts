import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { unpack } from "../../../base/packed.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { auralize, CLI, scratchFolder } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import { rootMeanSquare } from "../../support/signals.ts";

const PAIR = "design=0&source=voice&receiver=seat";
const scene = writeScene({ output: { sampleRate: 16_000, headphones: true } });
let results: Results;

beforeAll(async () => {
  results = await renderScene(scene.loaded, scene.out);
});

async function serve(...paths: string[]) {
  const viewer = await serveViewer(paths);
  onTestFinished(() => viewer.close());
  const get = (path: string) => fetch(`${viewer.url}api/${path}`);
  return {
    get,
    state: async (query = "") => (await get(`state${query}`)).json(),
    packed: async (path: string) => unpack(new Uint8Array(await (await get(path)).arrayBuffer()), path),
  };
}

function copyOfResult(folder = join(scratchFolder(), "copy")) {
  cpSync(scene.out, folder, { recursive: true });
  return folder;
}

it("gives the very responses that the command wrote, from a result and from its scene", async () => {
  const { packed } = await serve(scene.out, scene.path);
  for (const design of ["0", "scene"]) {
    for (const [outlet, file] of [
      ["headphones", results.pairs[0].files.binaural],
      ["rig", results.pairs[0].files.response],
    ]) {
      const { channels } = await packed(`responses?design=${design}&source=voice&receiver=seat&outlet=${outlet}`);
      expect(channels).toEqual((await readWav(join(scene.out, file))).channels);
    }
  }
});

it("puts the source at the right ear of a head that is turned left", async () => {
  const [x, y] = results.receivers[0].facing;
  const { channels } = await (await serve(scene.out)).packed(`responses?${PAIR}&facing=${[-y, x, 0]}`);
  const [left, right] = channels.map((samples) => rootMeanSquare(samples.subarray(0, 180)));
  expect(right).toBeGreaterThan(2 * left);
});

it("opens every result in a folder, names them apart, and notices a new render", async () => {
  const batch = scratchFolder();
  for (const name of ["job-10", "job-2"]) copyOfResult(join(batch, name));
  const { state, packed } = await serve(batch);
  const first = await state();
  expect(first.designs.map(({ label }) => label)).toEqual(["job-2", "job-10"]);
  const next = state(`?after=${first.revision}`);
  await renderScene(scene.vary({ name: "Again" }), join(batch, "job-2"), { content: "parameters" });
  expect((await next).designs[0].revision).not.toBe(first.designs[0].revision);
  expect(await packed("details?design=0")).toMatchObject({ results: { name: "Again" }, hasSeatMap: false });
});

it("reads nothing outside a result's folder, by a path in its results or by a link", async () => {
  const folder = copyOfResult();
  const { field } = results.pairs[0].files;
  renameSync(join(folder, field), join(folder, "..", "outside.field"));
  symlinkSync(join(folder, "..", "outside.field"), join(folder, field));
  renameSync(join(folder, "room.mesh"), join(folder, "..", "room.mesh"));
  const stored = readFileSync(join(folder, "results.json"), "utf8");
  writeFileSync(join(folder, "results.json"), stored.replace('"room.mesh"', '"../room.mesh"'));
  const { get } = await serve(folder);
  for (const path of [`field?${PAIR}`, "mesh?design=0"]) {
    expect((await (await get(path)).json()).error).toContain("lies outside the folder");
  }
  for (const path of ["details?design=..", "field?design=0&source=..&receiver=..", "../assets/..%2f..%2fcli.js"]) {
    expect((await get(path)).status).toBe(404);
  }
});

it("explains a path that it cannot open", async () => {
  const refusalOf = (...paths: string[]) => expect(serveViewer(paths)).rejects;
  await refusalOf(join(scene.folder, "nothing")).toThrow("there is no such file or folder");
  await refusalOf(scratchFolder()).toThrow("it holds no results.json");
  await refusalOf(scene.path, scene.path).toThrow("only one scene can be open");
  await refusalOf(writeScene({ receivers: [{ name: "a", position: [20, 1, 1] }] }).path).toThrow("outside the room");
  const { status, stderr } = await auralize(["view", join(scene.folder, "dry.wav")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("not a scene, a model or a result")]);
});

it("prints its address, and serves the page there", async () => {
  const child = spawn(process.execPath, [CLI, "view", scene.out]);
  onTestFinished(() => void child.kill());
  const url = String((await once(child.stdout, "data"))[0]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  expect(await (await fetch(url)).text()).toContain("<title>auralize</title>");
});
