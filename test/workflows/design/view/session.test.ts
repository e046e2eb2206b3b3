import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { loadScene } from "../../../../pipeline/inputs/load-scene.ts";
import { renderScene } from "../../../../pipeline/run/render-scene.ts";
import { checkCommand } from "../../../../workflows/design/view/editing/commands.ts";
import { DesignSession } from "../../../../workflows/design/view/editing/session.ts";
import { SMALL_SCENE, snapshot, writeScene } from "../../../support/scenes.ts";
import { box, toObj } from "../../../tracing/shapes.ts";

const SOFT_FLOOR = { kind: "material", surface: "floor", change: { absorption: 0.95 } } as const;
const MOVE = { kind: "receivers", name: "seat", position: [4, 4, 1] } as const;

const change = (at: string, value: unknown, option?: string) =>
  ({ kind: "change", label: at, changes: [{ at: at.split("."), value }], option }) as const;
const stored = (path: string) => JSON.parse(readFileSync(path, "utf8"));

const until = (check: () => void) => vi.waitFor(check, { timeout: 100_000 });

async function open(path: string) {
  const stages: string[] = [];
  let onChange = () => {};
  const session = await DesignSession.open(path, () => onChange());
  onChange = () => void stages.push(session.state.stage);
  onTestFinished(() => session.close());
  return { session, stages, results: async (index = 0) => (await session.designs[index].open()).details.results };
}

it("estimates, refines and maps, and ends with what a render of the saved scene gives", async () => {
  const { path, folder, out } = writeScene({ seatMap: { surfaces: ["floor"], spacing: 3 } });
  const before = snapshot(folder);
  const { session, stages, results } = await open(path);
  await session.carryOut(SOFT_FLOOR);
  expect((await results()).pairs[0].singleNumbers.G).toBeLessThan((await results(1)).pairs[0].singleNumbers.G - 0.3);
  await session.carryOut(MOVE);
  expect(session.state).toMatchObject({ stage: "estimated", editCount: 2 });
  await until(() => expect(session.state.stage).toBe("complete"));
  expect([...new Set(stages)]).toEqual(["estimated", "refined", "complete"]);
  expect(snapshot(folder)).toMatchObject(before);
  expect((await results(1)).receivers).toEqual((await results()).receivers);

  await session.carryOut({ kind: "save" });
  expect(Object.keys(snapshot(folder))).toEqual(Object.keys(before));
  expect(session.designs).toHaveLength(1);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({
    ...SMALL_SCENE,
    seatMap: { surfaces: ["floor"], spacing: 3 },
    materials: { ...SMALL_SCENE.materials, floor: { absorption: 0.95, scattering: 0.3 } },
    receivers: [{ name: "seat", position: [4, 4, 1] }],
  });
  const rendered = await renderScene(await loadScene(path), out, { content: "parameters" });
  expect((await results()).pairs[0].parameters).toEqual(rendered.pairs[0].parameters);
  await session.carryOut({ ...MOVE, position: [3, 4, 1] });
  expect(await (await session.designs[0].open()).seatMap()).toEqual(
    JSON.parse(readFileSync(join(out, "seats.json"), "utf8")),
  );
});

it("refuses a move out of the room, and undoes and discards edits", async () => {
  const { session, results } = await open(writeScene().path);
  await session.carryOut(MOVE);
  await session.carryOut(SOFT_FLOOR);
  await expect(session.carryOut({ ...MOVE, position: [9, 4, 1] })).rejects.toThrow(/2 m outside the room/);
  expect(session.state.editCount).toBe(2);
  await session.carryOut({ kind: "undo" });
  expect((await results()).room.surfaces[0].absorption[1000]).toBe(0.5);
  expect((await results()).receivers[0].position).toEqual([4, 4, 1]);
  await session.carryOut({ kind: "discard" });
  expect((await results()).receivers[0].position).toEqual([5, 3.2, 1.2]);
});

it("follows the model and the scene on disk under the edits, and outlasts a broken save", async () => {
  const { path, folder } = writeScene();
  const { session, results } = await open(path);
  await session.carryOut(MOVE);
  writeFileSync(join(folder, "room.obj"), "");
  await until(() => expect(session.state.problem).toContain("room.obj"));
  expect((await results()).room.volume).toBeCloseTo(105, 0);

  // The saved seat is now outside, but the moved one is not.
  writeFileSync(join(folder, "room.obj"), toObj(box(4.5, 5, 6)));
  await until(async () => expect((await results()).room.volume).toBeCloseTo(135, 0));
  expect(session.state.problem).toBeUndefined();

  writeFileSync(path, JSON.stringify({ ...SMALL_SCENE, name: "Typed just now" }));
  await session.carryOut({ kind: "save" });
  expect((await loadScene(path)).scene).toMatchObject({ name: "Typed just now", receivers: [{ position: [4, 4, 1] }] });
});

it("saves an edit of a table's material in the scene, and leaves the table alone", async () => {
  const { path, folder } = writeScene({ materials: "finishes.csv" });
  const table = "name,absorption\nfloor,0.3\n*,0.5\n";
  writeFileSync(join(folder, "finishes.csv"), table);
  const { session } = await open(path);
  await session.carryOut(SOFT_FLOOR);
  await session.carryOut({ kind: "save" });
  expect((await loadScene(path)).scene.materials).toEqual({ floor: { absorption: 0.95 }, "*": { absorption: 0.5 } });
  expect(readFileSync(join(folder, "finishes.csv"), "utf8")).toBe(table);
});

it("edits a panel of the project's own material, and follows the file when the panel goes", async () => {
  const panels = [
    {
      name: "raft",
      corners: [
        [1, 1, 2.5],
        [3, 1, 2.5],
        [3, 3, 2.5],
      ],
    },
  ];
  const materials = { ...SMALL_SCENE.materials, raft: "felt" };
  const { path } = writeScene({ panels, materials, library: { felt: { absorption: 0.6 } } });
  const { session, results } = await open(path);
  const raft = async () => (await results()).room.surfaces.find(({ name }) => name === "raft");
  await session.carryOut({ kind: "material", surface: "raft", change: { absorption: 0.9 } });
  expect(await raft()).toMatchObject({ area: 2, absorption: { 500: 0.9 } });
  writeFileSync(path, JSON.stringify(SMALL_SCENE));
  await until(async () => expect(await raft()).toBeUndefined());
});

it("keeps edits and their undoing over a restart, and undoes past a save", async () => {
  const { path } = writeScene();
  const first = await open(path);
  await first.session.carryOut(change("use", "speech"));
  await first.session.carryOut(change("receivers.back", { name: "back", position: [6, 4, 1] }));
  await first.session.close();
  const { session, results } = await open(path);
  expect((await results()).receivers).toHaveLength(2);
  await session.carryOut({ kind: "save" });
  for (const kind of ["undo", "undo", "redo", "discard", "undo", "save"] as const) await session.carryOut({ kind });
  expect(stored(path)).toEqual({ ...SMALL_SCENE, use: "speech" });
});

it("sets aside an edit whose value was changed in the file meanwhile", async () => {
  const { path } = writeScene();
  const { session } = await open(path);
  await session.carryOut(MOVE);
  await session.carryOut(change("use", "speech"));
  const theirs = { ...SMALL_SCENE, receivers: [{ name: "seat", position: [6, 1, 1] }] };
  writeFileSync(path, JSON.stringify(theirs));
  await session.carryOut({ kind: "save" });
  expect([stored(path), session.state.setAside]).toEqual([{ ...theirs, use: "speech" }, ["Move seat"]]);
  await session.carryOut({ kind: "reapply" });
  expect(session.state.scene.receivers[0].position).toEqual(MOVE.position);
});

it("guesses the material of a layer that is new in the model, and saves the guess", async () => {
  const { path, folder } = writeScene(
    { materials: { floor: "audience" } },
    box(7, 5, 3).map((face) => ({ ...face, surface: "floor" })),
  );
  const { session, results } = await open(path);
  const faces = box(7, 5, 3).map((face, index) => ({ ...face, surface: index === 3 ? "Glass" : "floor" }));
  writeFileSync(join(folder, "room.obj"), toObj(faces));
  await until(async () => expect((await results()).room.surfaces.at(1)).toMatchObject({ name: "Glass", guess: true }));
  expect(session.state).toMatchObject({ newSurfaces: ["Glass"], editCount: 1, problem: undefined });
  await session.carryOut({ kind: "save" });
  expect(stored(path).materials.Glass).toEqual({ material: expect.stringContaining("glass"), guess: true });
});

it("edits an option apart from the base design, with the same seats", async () => {
  const { session, results } = await open(writeScene({ options: { soft: {} } }).path);
  await session.carryOut({ ...SOFT_FLOOR, option: "soft" });
  await session.carryOut({ ...MOVE, option: "soft" });
  expect(session.state.scene.options).toEqual({ soft: { "materials.floor": { absorption: 0.95, scattering: 0.3 } } });
  const [base, soft] = [await results(), await results(1)];
  expect([base, soft].map(({ room }) => room.surfaces[0].absorption[500])).toEqual([0.5, 0.95]);
  expect(base.receivers[0].position).toEqual(MOVE.position);
});

it("lets the page name no file outside the scene's folder", async () => {
  const { session } = await open(writeScene().path);
  const other = writeScene().folder;
  for (const audio of [join(other, "dry.wav"), `../${other.split(/[/\\]/).at(-1)}/dry.wav`]) {
    await expect(session.carryOut(change("sources.voice.audio", audio))).rejects.toThrow(
      "not a file in the scene's folder",
    );
  }
});

it.each([
  null,
  { kind: "erase" },
  { kind: "sources", name: "a", position: [1, 2] },
  { kind: "material", surface: "a", change: { absorption: 2 } },
  { kind: "change", label: "", changes: [{ at: [], value: {} }] },
])("refuses the command %j", (command) => {
  expect(() => checkCommand(command)).toThrow(/^the edit/);
});

it("brings sources and seats into a model that is swapped, and says which", async () => {
  const { path, folder } = writeScene();
  const { session, results } = await open(path);
  writeFileSync(join(folder, "short.obj"), toObj(box(4, 5, 3)));
  await session.carryOut(change("model.file", "short.obj"));
  expect(session.state.movedInside).toEqual(["seat"]);
  expect((await results()).receivers[0].position[0]).toBeGreaterThan(3);
  await session.carryOut({ kind: "undo" });
  expect(session.state.scene).toEqual(SMALL_SCENE);
});

it("moves unsaved changes into an option, and lends a trace only where a render would give the same", async () => {
  const { path, out } = writeScene();
  const { session, results } = await open(path);
  await session.carryOut(SOFT_FLOOR);
  await session.carryOut({ kind: "branch", name: "soft" });
  expect(session.state.scene).toEqual({ ...SMALL_SCENE, options: { soft: { "materials.floor": expect.any(Object) } } });
  await until(() => expect(session.state.stage).toBe("complete"));
  await session.carryOut(change("backgroundNoiseDb", 50));
  await session.carryOut(change("receivers.seat.facing", [0, 1, 0]));
  await session.carryOut({ kind: "save" });
  expect(session.state.stage).toBe("complete");
  expect((await results()).pairs).toEqual(
    (await renderScene(await loadScene(path), out, { content: "parameters" })).pairs,
  );
});
