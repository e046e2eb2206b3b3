// Nothing here compares new sound with old bytes, so these tests hold however the solver and the synthesis change.

import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { unpack } from "../../base/packed.ts";
import { SOLVER_VERSION } from "../../base/version.ts";
import { readWav } from "../../pipeline/audio/read-wav.ts";
import { FIELD_FORMAT } from "../../pipeline/formats/field.ts";
import { MESH_FORMAT } from "../../pipeline/formats/mesh.ts";
import { readResults, readSeatMap } from "../../pipeline/formats/read-result.ts";
import { RESULTS_FORMAT } from "../../pipeline/formats/results.ts";
import { SEAT_MAP_FORMAT } from "../../pipeline/formats/seat-map.ts";
import { loadScene } from "../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../pipeline/inputs/prepare-scene.ts";
import { renderScene } from "../../pipeline/run/render-scene.ts";
import { obtainTrace } from "../../pipeline/trace/obtain-trace.ts";
import { changedParts } from "../../pipeline/trace/trace-inputs.ts";
import { LAYOUT_FORMAT } from "../../render/layouts/layout-file.ts";
import { checkScene } from "../../scene/check-scene.ts";
import { SCENE_FORMAT } from "../../scene/schema.ts";
import { BATCH_FORMAT } from "../../workflows/batch/folder/batch-index.ts";
import { JOB_RECORD_FORMAT } from "../../workflows/batch/folder/job-folder.ts";
import { mergeShards } from "../../workflows/batch/folder/shards.ts";
import { SWEEP_FORMAT } from "../../workflows/batch/plan/sweep-schema.ts";
import { serveViewer } from "../../workflows/browser/serve-viewer.ts";
import { readAnswersAsCsv } from "../../workflows/listening/answers/answers-table.ts";
import { ANSWERS_FORMAT } from "../../workflows/listening/answers/listener-files.ts";
import { MANIFEST_FORMAT } from "../../workflows/listening/manifest.ts";
import { serveTest } from "../../workflows/listening/serve-test.ts";
import { analyseRatings } from "../../workflows/listening/statistics/analyse.ts";
import { readJudgements } from "../../workflows/listening/statistics/reading/read-judgements.ts";
import { TEST_FORMAT } from "../../workflows/listening/test-file/schema.ts";
import { rootMeanSquare } from "../support/signals.ts";
import { batch } from "../workflows/batch/batches.ts";
import { reportOn } from "../workflows/report/results.ts";
import { copyOfRelease } from "./release.ts";

const NOTE = expect.stringContaining("traced by an earlier solver");

/** No test writes over what is stored in this copy. */
const { folder, at, json } = copyOfRelease();
const stored = (name: string) => (name.endsWith(".json") ? json(name) : unpack(readFileSync(at(name)), name));
const sceneWith = (changes: object) => checkScene({ ...json("scene.json"), ...changes }, { folder });

describe.each([
  ["scene.json", SCENE_FORMAT],
  ["rig.json", LAYOUT_FORMAT],
  ["sweep.json", SWEEP_FORMAT],
  ["test.json", TEST_FORMAT],
  ["result/results.json", RESULTS_FORMAT],
  ["result/seat/voice.field", FIELD_FORMAT],
  ["result/room.mesh", MESH_FORMAT],
  ["result/seats.json", SEAT_MAP_FORMAT],
  ["batch/batch.1-of-2.json", BATCH_FORMAT],
  ["batch/plain_30/.job.json", JOB_RECORD_FORMAT],
  ["listening/manifest.json", MANIFEST_FORMAT],
  ["listening/answers/listener-A.json", ANSWERS_FORMAT],
])("%s", (name, format) => {
  test("opens, and can be stored again without loss", () => {
    const opened = format.decode(stored(name), name);
    expect(format.decode(format.encode(opened), name)).toEqual(opened);
    expect(() => format.decode({ ...stored(name), version: format.version + 1 }, name)).toThrow("Update auralize.");
  });

  // What people write gains defaults, and its short forms are spelt out.
  if (!name.includes("/")) return;
  test("keeps all that it held", () => {
    const { version: _version, ...content } = stored(name);
    expect(format.decode(stored(name), name)).toMatchObject(content);
  });
});

describe("a result", () => {
  test("renders with a note, which a result made from that one has too", async () => {
    const loaded = await loadScene(at("scene.json"));
    const old = json("result/results.json");
    const results = await renderScene(loaded, at("second"), { from: at("result") });
    expect(results.warnings).toContainEqual(NOTE);
    expect(results.pairs[0].parameters.T30).toEqual(old.pairs[0].parameters.T30);
    expect((await readSeatMap(at("second"), results)).sources).toMatchObject(json("result/seats.json").sources);
    const [before, now] = await Promise.all(
      ["result", "second"].map((name) => readWav(at(name, "seat/voice.omni.wav"))),
    );
    const energyOf = ({ channels: [samples] }) => rootMeanSquare(samples) ** 2 * samples.length;
    expect(Math.abs(10 * Math.log10(energyOf(now) / energyOf(before)))).toBeLessThan(2);

    const third = await renderScene(loaded, at("third"), { from: at("second"), content: "parameters" });
    expect(third.warnings).toContainEqual(NOTE);
  });

  test.each([
    ["materials", { materials: { "*": { absorption: 0.5 } } }],
    ["air", { air: false }],
    ["receivers", { receivers: [{ name: "seat", position: [3, 2.05, 1.35] }] }],
    ["tracing", { tracing: { rays: 301 } }],
    ["seatMap", { backgroundNoiseDb: 40 }],
    ["model", { model: { file: "room.obj", units: "m", up: "z", ignore: ["ceiling"] } }],
  ])("is refused for a scene with other %s", async (part, changes) => {
    const prepared = await prepareScene(sceneWith(changes));
    await expect(obtainTrace(prepared, { from: at("result") })).rejects.toThrow(new RegExp(`whose [\\w ]*${part}`));
  });

  test("still fits its scene once the library has corrected a material, or materials have more fields", async () => {
    const prepared = await prepareScene(sceneWith({}));
    const [first, ...rest] = prepared.materials;
    const corrected = { ...first, absorption: first.absorption.map((share) => share / 2), novelty: 1 };
    const { inputs } = await obtainTrace({ ...prepared, materials: [corrected, ...rest] }, { from: at("result") });
    expect(inputs.solver).toBe(1);
  });

  test("has hashes that can be made again from a scene with tables", async () => {
    const prepared = await prepareScene(checkScene({ ...json("plain.json"), air: { humidity: 30 } }, { folder }));
    expect(changedParts(prepared, (await readResults(at("batch/plain_30"))).traceInputs)).toEqual([]);
    expect(changedParts(prepared, (await readResults(at("batch/plain_70"))).traceInputs)).toEqual(["air"]);
  });

  test("is replaced by a new render, in which a format with other keys has another version", async () => {
    const copy = copyOfRelease();
    const results = await renderScene(await loadScene(copy.at("scene.json")), copy.at("result"));
    expect(results.traceInputs.solver).toBe(SOLVER_VERSION);
    expect(results.warnings).not.toContainEqual(NOTE);
    const keysOf = (value) =>
      value && typeof value === "object" && !ArrayBuffer.isView(value)
        ? Object.entries(value).flatMap(([key, item]) => [...(Array.isArray(value) ? [] : [key]), ...keysOf(item)])
        : [];
    for (const name of ["result/seat/voice.field", "result/room.mesh", "result/seats.json"]) {
      const now = name.endsWith(".json") ? copy.json(name) : unpack(readFileSync(copy.at(name)), name);
      const known = new Set(keysOf(stored(name)));
      const added = keysOf(now).filter((key) => !known.has(key));
      expect(now.version > 1 || added.length === 0, `${name} has gained ${added}: raise its version`).toBe(true);
    }
  });

  test("is reported on, beside a batch", async () => {
    const { resultCount, warnings, text } = await reportOn([at("result"), at("batch")]);
    expect([resultCount, warnings]).toEqual([3, []]);
    expect(text).toContain("Small room");
  });

  test("is served whole to the viewer, beside a batch", async () => {
    const viewer = await serveViewer([at("result"), at("batch")]);
    onTestFinished(() => viewer.close());
    const get = async (route: string, design = 0) => {
      const reply = await fetch(`${viewer.url}api/${route}?design=${design}&source=voice&receiver=seat`);
      return unpack(new Uint8Array(await reply.arrayBuffer()), route);
    };
    expect((await get("details")).results.pairs).toMatchObject(json("result/results.json").pairs);
    expect((await get("details", 2)).results.pairs).toMatchObject(json("batch/plain_70/results.json").pairs);
    expect((await get("mesh")).triangles).toHaveLength(36);
    expect((await get("seats")).seats).toMatchObject(json("result/seats.json").seats);
    expect((await get("field")).arrivals).toMatchObject(stored("result/seat/voice.field").field.arrivals);
    expect((await get("dry")).channels[0]).toHaveLength(2000);
    expect((await get("responses")).channels).toHaveLength(2);
  });
});

describe("a batch", () => {
  test("has its shards merged into a table with every row that it had", async () => {
    await mergeShards([at("batch")], at("merged"));
    const rowsOf = (name: string) => readFileSync(at(name, "summary.csv"), "utf8").split("\n");
    // Later columns are added at the end.
    const columnCount = rowsOf("batch")[0].split(",").length;
    const merged = rowsOf("merged").map((row) => row.split(",").slice(0, columnCount).join(","));
    expect(merged).toEqual(expect.arrayContaining(rowsOf("batch")));
  });

  test("has its jobs done again, once, and keeps the user's files", async () => {
    const copy = copyOfRelease();
    writeFileSync(copy.at("batch/plain_30/notes.txt"), "mine");
    const again = () => batch([copy.at("sweep.json")], copy.at("batch"), { content: "parameters" });
    expect((await again()).ran).toEqual(["plain_30", "plain_70"]);
    expect(copy.json("batch/plain_30/results.json").traceInputs.solver).toBe(SOLVER_VERSION);
    expect((await again()).ran).toEqual([]);
    expect(readFileSync(copy.at("batch/plain_30/notes.txt"), "utf8")).toBe("mine");
  });
});

test("a listening test goes on where a listener stopped, and all its answers are analysed", async () => {
  const copy = copyOfRelease();
  const server = await serveTest(copy.at("listening"), { port: 0 });
  const { fingerprint, answers } = copy.json("listening/answers/listener-D.json");
  const reply = await fetch(`${server.url}api/answer`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ fingerprint, listener: "D", trial: 2, ratings: [0], plays: 1, seconds: 2 }),
  });
  expect(await reply.json().finally(server.close)).toMatchObject({ answered: 2, total: 2, isKept: true });
  expect(copy.json("listening/answers/listener-D.json").answers[0]).toMatchObject(answers[0]);

  const { ratings } = readJudgements(Buffer.from(await readAnswersAsCsv(copy.at("listening"))), "listening");
  const means = analyseRatings(ratings).clarity.means.map(({ stimulus, mean }) => [stimulus, mean]);
  expect(Object.fromEntries(means)).toEqual({ scene: (-1 + 0 - 2 - 1) / 4, plain: (2 + 1 + 1 + 0) / 4 });
});
