import { cpSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pack } from "../../../base/packed.ts";
import { describeProgress } from "../../../cli/printing/batch-report.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { traceScene } from "../../../pipeline/trace/trace-scene.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { readBatch } from "../../../workflows/batch/folder/batch-index.ts";
import { lockFolder } from "../../../workflows/batch/folder/lock.ts";
import { mergeShards } from "../../../workflows/batch/folder/shards.ts";
import { failureOf, type Task } from "../../../workflows/batch/plan/task.ts";
import { ElasticRunner } from "../../../workflows/batch/processes/elastic-runner.ts";
import { SharedTraces } from "../../../workflows/batch/processes/shared-traces.ts";
import { GLTF_BUFFER, gltf } from "../../geometry/model-files.ts";
import { scratchFolder } from "../../support/command.ts";
import { snapshot } from "../../support/scenes.ts";
import { noise } from "../../support/signals.ts";
import { box, toObj } from "../../tracing/shapes.ts";
import { batch, inThisProcess, project, QUICK_SCENE, tableOf } from "./batches.ts";

const parametersOnly = { content: "parameters" } as const;
const SEEDS = { vary: { "tracing.seed": [3, 2, 1] } };

test("a job's folder is what render writes, and the table holds its figures", async () => {
  const { path, folder, out } = project();
  await batch([path], out);
  const { pairs } = await renderScene(await loadScene(path), join(folder, "alone"));
  const { ".job.json": _record, ...files } = snapshot(join(out, "scene"));
  expect(files).toEqual(snapshot(join(folder, "alone")));
  const rows = tableOf(out).trim().split("\n");
  expect(rows[0]).toMatch(/^job,source,receiver,parameter,band_hz,value,standard_error,range_low,range_high,/);
  expect(rows).toHaveLength(1 + 11 * 8 + 1);
  expect(rows).toContain(
    `scene,voice,seat,G,500,${pairs[0].parameters.G[500]},${pairs[0].standardErrors.G[500]},${pairs[0].ranges.G[500]},,,,,${pairs[0].hallFigures.BR},${pairs[0].hallFigures.ITDG},,`,
  );
  expect(readdirSync(out)).toEqual(["batch.json", "failures.csv", "scene", "summary.csv"]);
});

test("the table has the swept values and random places, and no formula", async () => {
  const { sweep, out } = project();
  await batch([sweep({ vary: { description: ["=1+1"] }, place: { receivers: 1 } })], out, parametersOnly);
  const [{ folder }] = (await readBatch(out)).jobs;
  const [receiver] = (await readResults(join(out, folder))).receivers;
  const [header, row] = tableOf(out).split("\n");
  expect(header).toContain("value,description,source_x,source_y,source_z,receiver_x,receiver_y,receiver_z,");
  expect(row).toContain(`,'=1+1,2,1.5,1.5,${receiver.position.join()},`);
  expect(readdirSync(join(out, folder))).toEqual([".job.json", "results.json"]);
});

describe("running again", () => {
  test("goes by the content of the inputs, and not by their times or spelling", async () => {
    const { path, scene, write, folder, out } = project();
    const paths = [path, scene("silent.json", { sources: [{ name: "s", position: [1, 1, 1] }] })];
    const rerun = async (options = {}) => (await batch(paths, out, options)).ran;
    await rerun();
    utimesSync(join(folder, "room.obj"), 1, 1);
    write("scene.json", JSON.stringify({ version: 1, ...QUICK_SCENE }, null, 4));
    expect(await rerun()).toEqual([]);
    write("dry.wav", encodeWav({ sampleRateHz: 16_000, channels: [noise(800, 2)] }));
    expect(await rerun()).toEqual(["scene"]);
    expect(await rerun(parametersOnly)).toEqual(["scene", "silent"]);
    expect(Object.keys(snapshot(join(out, "scene")))).toEqual([".job.json", "results.json"]);
    write("room.obj", toObj(box(8, 5, 3)));
    utimesSync(join(folder, "room.obj"), 1, 1);
    expect(await rerun(parametersOnly)).toEqual(["scene", "silent"]);
    expect((await readResults(join(out, "scene"))).room.volume).toBeCloseTo(120);
  });

  test("sees a change in a file that only the model names", async () => {
    const { scene, write, out } = project();
    write("models/stage.gltf", gltf({ buffers: [{ byteLength: 60, uri: "stage.bin" }] }));
    write("models/stage.bin", GLTF_BUFFER);
    const paths = [scene("stage.json", { model: { file: "models/stage.gltf", open: true } })];
    expect((await batch(paths, out, parametersOnly)).index.jobs[0].status).toBe("done");
    expect((await batch(paths, out, parametersOnly)).ran).toEqual([]);
    write("models/stage.bin", Buffer.concat([GLTF_BUFFER, Buffer.alloc(4)]));
    expect((await batch(paths, out, parametersOnly)).ran).toEqual(["stage"]);
  });

  test("mends a damaged folder, and keeps the user's own files in it", async () => {
    const { path, write, out } = project();
    await batch([path], out);
    write("out/scene/notes.txt", "mine");
    const whole = snapshot(out);
    const response = join(out, "scene/seat/voice.ir.wav");
    for (const damage of [
      () => writeFileSync(response, readFileSync(response).fill(0, 100)),
      () => rmSync(join(out, "scene/seat"), { recursive: true }),
      () => ["results.json", ".job.json"].map((name) => write(`out/scene/${name}`, "{")),
    ]) {
      damage();
      expect((await batch([path], out)).ran).toEqual(["scene"]);
      expect(snapshot(out)).toEqual(whole);
    }
  });

  test("runs only the values that are new, and leaves those that were dropped out of the table", async () => {
    const { sweep, out } = project();
    await batch([sweep({ vary: { "tracing.seed": [1, 2] } })], out, parametersOnly);
    const { ran, notes } = await batch([sweep({ vary: { "tracing.seed": [3, 2] } })], out, parametersOnly);
    expect(ran).toEqual(["scene_3"]);
    expect(notes).toContain('left out of the table: "scene_1"');
    expect([tableOf(out).includes("scene_1"), existsSync(join(out, "scene_1"))]).toEqual([false, true]);
  });
});

describe("a fault", () => {
  test("in one job is listed with its cause, and the others run", async () => {
    const { path, scene, write, folder, out } = project();
    const outside = scene("outside.json", { receivers: [{ name: "r", position: [20, 1, 1] }] });
    write("out/blocked", "a file");
    const bad = [outside, write("cut.json", "{"), scene("bare.json", { model: "gone.obj" }), scene("blocked.json")];
    await batch([...bad, join(folder, "lost.json"), path], out, parametersOnly);
    expect(tableOf(out, "failures.csv").trim().split("\n")).toEqual(
      [
        /^job,file,cause$/,
        /^bare,.*gone.obj: there is no/,
        /^blocked,.*in the way/,
        /^cut,.*cut off/,
        /^lost,/,
        /^outside,.*13 m outside/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(new Set(tableOf(out).match(/^\w+/gm))).toEqual(new Set(["job", "scene"]));
  });

  test("in the only file leaves the last run's tables alone", async () => {
    const { write, out } = project();
    write("out/summary.csv", "last night's");
    await expect(batch([write("sweep.json", '{"base": 1,}')], out)).rejects.toThrow(/sweep.json, line 1/);
    expect(tableOf(out)).toBe("last night's");
  });

  test("is an input that changes under the run", async () => {
    const { path, write, out } = project();
    const run = (task: Task, signal: AbortSignal) => {
      write("dry.wav", encodeWav({ sampleRateHz: 16_000, channels: [noise(800, 3)] }));
      return inThisProcess.run(task, signal, new Map());
    };
    const { index } = await batch([path], out, { connect: async () => ({ ...inThisProcess, run }) });
    expect(index.jobs[0].cause).toContain("dry.wav: it changed while the batch ran");
  });

  test("that is a full disk stops the run, and keeps what is done", async () => {
    const { sweep, out } = project();
    let runCount = 0;
    const failure = failureOf(Object.assign(new Error("write"), { code: "ENOSPC" }));
    const run = async (task: Task, signal: AbortSignal) =>
      runCount++ === 0 ? inThisProcess.run(task, signal, new Map()) : { failure };
    const running = batch([sweep(SEEDS)], out, { ...parametersOnly, connect: async () => ({ ...inThisProcess, run }) });
    await expect(running).rejects.toThrow(/the disk is full.*1 of 3 jobs done/);
    expect((await readBatch(out)).jobs.map(({ status }) => status)).toEqual(["done", "pending", "pending"]);
  });

  test("is an input where the table would go", async () => {
    const { scene, write, folder } = project();
    const table = write("summary.csv", "surface,absorption_500\n*,0.5\n");
    await expect(batch([scene("a.json", { materials: "summary.csv" })], folder)).rejects.toThrow(/overwrite the input/);
    expect(existsSync(table)).toBe(true);
  });
});

describe("shards", () => {
  test("give the table of a whole run, in one folder or merged from several", async () => {
    const { sweep, write, folder, out } = project();
    const paths = [sweep(SEEDS)];
    const shard = (index: number, name: string) =>
      batch(paths, join(folder, name), { ...parametersOnly, shard: { index, count: 2 } });
    await batch(paths, out, parametersOnly);
    const [first, second] = await Promise.all([shard(1, "shared"), shard(2, "shared")]);
    expect([first.ran, second.ran]).toEqual([["scene_1", "scene_3"], ["scene_2"]]);
    expect(snapshot(join(folder, "shared"))).toMatchObject(snapshot(out));

    const [one, two, merged] = ["one", "two", "merged"].map((name) => join(folder, name));
    await Promise.all([shard(1, "one"), shard(2, "two")]);
    await mergeShards([two, one], merged);
    expect(tableOf(merged)).toBe(tableOf(out));
    await expect(mergeShards([one], merged)).rejects.toThrow("1 of the 2 shards is missing: 2.");
    write("room.obj", toObj(box(8, 5, 3)));
    await shard(2, "two");
    await expect(mergeShards([one, two], merged)).rejects.toThrow("are not of one batch");
  });
});

describe("a folder", () => {
  test("is refused to a second run with any of the same jobs", async () => {
    const folder = scratchFolder();
    const lock = await lockFolder(folder, { index: 1, count: 2 });
    const refusals = [undefined, { index: 1, count: 2 }, { index: 2, count: 3 }].map((shard) =>
      expect(lockFolder(folder, shard)).rejects.toThrow(/another run is writing there \(process \d+/),
    );
    await Promise.all(refusals);
    (await lockFolder(folder, { index: 2, count: 2 })).release();
    lock.release();
    expect(readdirSync(folder)).toEqual([]);
  });

  test("is not held by a run that died long ago on another machine", async () => {
    const folder = scratchFolder();
    const first = await lockFolder(folder);
    const elsewhere = first.workFolder.replace(/\.run-\w+/, ".run-00000000");
    cpSync(first.workFolder, elsewhere, { recursive: true });
    utimesSync(join(elsewhere, "pulse"), 1, 1);
    first.release();
    (await lockFolder(folder)).release();
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe("a trace", () => {
  test("is shared by the jobs that differ only in what is heard", async () => {
    const { sweep, out } = project();
    const keys: unknown[] = [];
    const run = async ({ traceKey }: Task) => ({ failure: failureOf(keys.push(traceKey)) });
    const vary = { "output.layout": ["5.1", "stereo"], "air.humidity": [30, 60], "sources[0].gainDb": [0, 3] };
    await batch([sweep({ vary })], out, { connect: async () => ({ ...inThisProcess, run }) });
    expect(keys).toEqual([...Array(4).fill(keys[0]), ...Array(4).fill(keys[4])]);
    expect(new Set([...keys, undefined]).size).toBe(3);
  });

  test("is the same when cores are lent to it and taken back", async () => {
    const prepared = await prepareScene(await loadScene(project().path));
    const runner = new ElasticRunner();
    const threadCounts = [2, 2, 2, 1, 1];
    const onProgress = () => {
      runner.threadCount = threadCounts.shift() ?? 1;
    };
    expect(pack(await traceScene(prepared, { runner, onProgress }))).toEqual(pack(await traceScene(prepared)));
    expect(threadCounts).toEqual([]);
  });

  test("is made by one job while the others wait, or by the next if that one fails", async () => {
    const traces = new SharedTraces(scratchFolder(), 1);
    const [failing, second, third] = [1, 2, 3].map(() => traces.join("key"));
    (await failing).leave();
    expect((await second).trace.isSaved).toBe(false);
    (await second).markSaved?.();
    expect((await third).trace).toEqual({ folder: (await second).trace.folder, isSaved: true });
  });
});

test("the time left goes by the jobs that ran", () => {
  expect(describeProgress(100, 20, 0, 60)).toBe("20 of 100 jobs, about 4 min left");
  expect(describeProgress(1000, 20, 10, 100)).toBe("20 of 1,000 jobs, 10 failed, about 2 h 43 min left");
  expect(describeProgress(1000, 1, 0, 2)).toBe("1 of 1,000 jobs");
  expect(describeProgress(5, 1, 1, 0)).toBe("1 of 5 jobs, 1 failed");
});
