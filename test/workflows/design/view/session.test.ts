import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { loadScene } from "../../../../pipeline/inputs/load-scene.ts";
import { renderScene } from "../../../../pipeline/run/render-scene.ts";
import { DesignSession } from "../../../../workflows/design/view/editing/session.ts";
import { SMALL_SCENE, snapshot, writeScene } from "../../../support/scenes.ts";
import { box, toObj } from "../../../tracing/shapes.ts";

const SOFT_FLOOR = { kind: "material", surface: "floor", change: { absorption: 0.95 } } as const;
const MOVE = { kind: "receivers", name: "seat", position: [4, 4, 1] } as const;

const until = (check: () => void) => vi.waitFor(check, { timeout: 100_000 });

async function open(path: string) {
  const stages: string[] = [];
  let onChange = () => {};
  const session = await DesignSession.open(path, () => onChange());
  onChange = () => void stages.push(session.state.stage);
  onTestFinished(() => session.close());
  return { session, stages, results: (index = 0) => session.designs[index].design.details.results };
}

it("estimates, refines and maps, and ends with what a render of the saved scene gives", async () => {
  const { path, folder, out } = writeScene({ seatMap: { surfaces: ["floor"], spacing: 3 } });
  const before = snapshot(folder);
  const { session, stages, results } = await open(path);
  await session.carryOut(SOFT_FLOOR);
  expect(results().pairs[0].singleNumbers.G).toBeLessThan(results(1).pairs[0].singleNumbers.G - 0.3);
  await session.carryOut(MOVE);
  expect(session.state).toMatchObject({ stage: "estimated", editCount: 2 });
  await until(() => expect(session.state.stage).toBe("complete"));
  expect([...new Set(stages)]).toEqual(["estimated", "refined", "complete"]);
  expect(snapshot(folder)).toEqual(before);

  await session.carryOut({ kind: "save" });
  expect(session.designs).toHaveLength(1);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({
    ...SMALL_SCENE,
    seatMap: { surfaces: ["floor"], spacing: 3 },
    materials: { ...SMALL_SCENE.materials, floor: { absorption: 0.95, scattering: 0.3 } },
    receivers: [{ name: "seat", position: [4, 4, 1] }],
  });
  const rendered = await renderScene(await loadScene(path), out, { content: "parameters" });
  expect(results().pairs[0].parameters).toEqual(rendered.pairs[0].parameters);
  expect(await session.designs[0].design.seatMap()).toEqual(JSON.parse(readFileSync(join(out, "seats.json"), "utf8")));
});

it("refuses a move out of the room, and undoes and discards edits", async () => {
  const { session, results } = await open(writeScene().path);
  await session.carryOut(MOVE);
  await session.carryOut(SOFT_FLOOR);
  await expect(session.carryOut({ ...MOVE, position: [9, 4, 1] })).rejects.toThrow(/2 m outside the room/);
  expect(session.state.editCount).toBe(2);
  await session.carryOut({ kind: "undo" });
  expect(results().room.surfaces[0].absorption[1000]).toBe(0.5);
  expect(results().receivers[0].position).toEqual([4, 4, 1]);
  await session.carryOut({ kind: "discard" });
  expect(results().receivers[0].position).toEqual([5, 3.2, 1.2]);
});

it("follows the model and the scene on disk under the edits, and outlasts a broken save", async () => {
  const { path, folder } = writeScene();
  const { session, results } = await open(path);
  await session.carryOut(MOVE);
  writeFileSync(join(folder, "room.obj"), "");
  await until(() => expect(session.state.problem).toContain("room.obj"));
  expect(results().room.volume).toBeCloseTo(105, 0);

  // The saved seat is now outside, but the moved one is not.
  writeFileSync(join(folder, "room.obj"), toObj(box(4.5, 5, 6)));
  await until(() => expect(results().room.volume).toBeCloseTo(135, 0));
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
  const raft = () => results().room.surfaces.find(({ name }) => name === "raft");
  await session.carryOut({ kind: "material", surface: "raft", change: { absorption: 0.9 } });
  expect(raft()).toMatchObject({ area: 2, absorption: { 500: 0.9 } });
  writeFileSync(path, JSON.stringify(SMALL_SCENE));
  await until(() => expect(raft()).toBeUndefined());
});
