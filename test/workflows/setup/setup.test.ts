import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkFile, formatCheck } from "../../../cli/actions/check.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { prepareSound } from "../../../pipeline/inputs/prepare-sound.ts";
import { initScene } from "../../../workflows/setup/init-scene.ts";
import { runInThisProcess } from "../../support/in-process.ts";
import { writeScene } from "../../support/scenes.ts";
import { box, lShape, moved, type Polygon } from "../../tracing/shapes.ts";

const modelOf = (polygons: Polygon[]) => join(writeScene({}, polygons).folder, "room.obj");
const inMillimetres = (polygons: Polygon[]) => moved(polygons, ([x, y, z]) => [1000 * x, 1000 * y, 1000 * z]);

describe("init", () => {
  test("it finds the unit, guesses every material, and stands people on the floor", async () => {
    const { path, warnings } = await initScene(modelOf(inMillimetres(lShape())), { up: "z" });
    const loaded = await loadScene(path);
    const { model, materials, sources, receivers } = loaded.scene;
    expect(warnings).toEqual([expect.stringContaining("suggests millimetres")]);
    expect(model).toMatchObject({ file: "room.obj", units: "mm", up: "z", open: false });
    expect(Object.values(materials)).toMatchObject(Array(8).fill({ material: expect.any(String), guess: true }));
    expect([...sources, ...receivers].map(({ position }) => position[2])).toEqual([1.5, 1.2, 1.2]);
    expect((await prepareScene(loaded)).warnings).toEqual([expect.stringContaining("only a guess")]);
    expect((await prepareSound(loaded)).recordings[0]?.name).toBe("sample-music.wav");
  });

  test("the source stands on a stage, and nobody on a hanging panel", async () => {
    const sheet = (surface: string, dx: number, z: number) =>
      moved(box(5, 10, 1).slice(0, 1), ([x, y]) => [x + dx, y, z]).map((face) => ({ ...face, surface }));
    const hall = [...box(20, 10, 9), ...sheet("Stage", 15, 1), ...sheet("cloud", 2, 4)];
    const { sources, receivers } = (await loadScene((await initScene(modelOf(hall), { up: "z" })).path)).scene;
    expect(sources[0].position[2]).toBe(2.5);
    for (const { position } of receivers) expect(position[2]).toBeLessThan(2.5);
  });

  test("bare ground becomes an open-air stage", async () => {
    const { path, warnings } = await initScene(modelOf(box(30, 20, 1).slice(0, 1)), { units: "m", up: "z" });
    expect(warnings.at(-1)).toContain("The scene has model.open");
    expect((await prepareScene(await loadScene(path))).loaded.scene.model.open).toBe(true);
  });

  test("a room with no ceiling goes on being warned of", async () => {
    const roofless = box(9, 7, 3).filter(({ surface }) => surface !== "ceiling");
    const { path } = await initScene(modelOf(roofless), { up: "z" });
    expect((await prepareScene(await loadScene(path))).warnings.at(-1)).toContain("of the rays leak");
    await expect(initScene(path)).rejects.toThrow("init takes a model");
  });

  test("it overwrites neither a scene nor a recording", async () => {
    const model = modelOf(box(7, 5, 3));
    const music = join(model, "../sample-music.wav");
    writeFileSync(music, "mine");
    const { path } = await initScene(model, { up: "z" });
    expect((await loadScene(path)).scene.sources[0].audio).toBe("sample-music-2.wav");
    expect(existsSync(new URL(JSON.parse(readFileSync(path, "utf8")).$schema))).toBe(true);
    writeFileSync(path, "mine");
    await expect(initScene(model)).rejects.toThrow("init never overwrites a scene");
    expect([path, music].map((file) => readFileSync(file, "utf8"))).toEqual(["mine", "mine"]);
  });
});

describe("check", () => {
  test("with --json, standard output is the report alone", async () => {
    const model = modelOf(inMillimetres(box(7, 5, 3)));
    const { status, stdout } = await runInThisProcess(["check", model, "--units", "mm", "--up", "Z", "--json"]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      area: expect.closeTo(142),
      volume: expect.closeTo(105),
      bounds: { min: [0, 0, 0], max: [7, 5, 3] },
      surfaces: { floor: expect.closeTo(35), wall1: expect.closeTo(15) },
      leakFraction: 0,
      warnings: [],
    });
  });

  test("a hole is reported with its share and place", async () => {
    const report = await checkFile(modelOf(box(7, 5, 3).slice(0, 5)), { up: "z" });
    expect(report.warnings).toEqual([expect.stringMatching(/% of the rays leak out of the model: .* near \[/)]);
    expect(Math.abs(report.leaks[0].position[0])).toBeLessThan(0.5);
    expect(formatCheck(report)).toMatch(/Volume +[\d.]+ m³\nArea +127 m² in 10 triangles\nLeaks +\d\d % of the rays/);
  });

  test("a scene is checked with all that it names", async () => {
    expect(await checkFile(writeScene().path)).toMatchObject({ volume: expect.closeTo(105), warnings: [] });
    const { path } = writeScene({ sources: [{ name: "voice", position: [1, 1, 1], audio: "room.obj" }] });
    await expect(checkFile(path)).rejects.toThrow('the audio of source "voice"');
  });
});
